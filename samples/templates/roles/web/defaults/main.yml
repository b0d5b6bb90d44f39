web_site: shop
web_port: 80
web_tls: '{{ web_port == 443 }}'
web_logdir: /var/log/{{ web_site }}
web_access_log: '{{ web_logdir }}/access.log'
web_backend_port: 8080
