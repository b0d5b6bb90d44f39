web_port: 443
