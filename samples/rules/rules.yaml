# One rule of each kind. Check it with: sysdeck rules check samples/rules/rules.yaml
version: 1
rules:
  - name: API errors
    when:
      kind: log
      files: [/var/log/api/*.log]
      filter: level:>=error -healthcheck

  - name: Password guessing
    when:
      kind: log
      files: [/var/log/auth.log]
      filter: '"Failed password"'
      count: 10
      within: 1m
    do:
      - kind: notify
      - kind: webhook
        url: https://chat.example.com/hooks/ops
    limit: 5m:1

  - name: Something new
    when:
      kind: new-pattern
      files: [/var/log/api/*.log]

  - name: Error storm
    when:
      kind: spike
      files: [/var/log/nginx/access.log]
      filter: status>=500

  - name: Nightly backup
    when:
      kind: silence
      files: [/var/log/backup.log]
      filter: '"backup finished"'
      for: 26h

  - name: Stand up
    when:
      kind: time
      at: '9:55'
      repeat: weekdays

  - name: Tests
    when:
      kind: change
      paths: [~/project]
      include: ['*.ts']
      gitignore: true
    do:
      - kind: run
        command: npm test
    on-busy: restart
