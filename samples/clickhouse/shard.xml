<?xml version="1.0"?>
<!-- One of two shards on this machine, to try things on. See docs/fleet.md. -->
<yandex>
  <listen_host>127.0.0.1</listen_host>
  <logger>
    <level>warning</level>
    <console>1</console>
  </logger>
  <timezone>UTC</timezone>
  <mark_cache_size>268435456</mark_cache_size>
  <users_config>users.xml</users_config>
  <remote_servers>
    <fleet>
      <shard>
        <replica>
          <host>127.0.0.1</host>
          <port from_env="SHARD1" />
          <compression>false</compression>
        </replica>
      </shard>
      <shard>
        <replica>
          <host>127.0.0.1</host>
          <port from_env="SHARD2" />
          <compression>false</compression>
        </replica>
      </shard>
    </fleet>
  </remote_servers>
</yandex>
