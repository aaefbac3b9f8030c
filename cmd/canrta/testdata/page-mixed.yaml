bitrate: 500k
messages:
  - {name: wheel_10, id: 0x009, bytes: 8, period: 100ms}
  - {name: brake, id: 0x00A, bytes: 8, period: 10ms, deadline: 500us}
  - {name: diagnosis, id: 0x010, bytes: 8}
  - {name: wheel_9, id: 0x100, bytes: 8, period: 20ms}
