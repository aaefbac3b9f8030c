# Names that try to become markup, in every kind of drawing.
buses:
  - name: </title><img src=x>
    bitrate: 500k
    faults: {rate: 30/s}
    messages:
      - {name: "</script><img src=x onerror=alert(1)>", id: 1, bytes: 8, period: 10ms, node: "<img src=x>"}
      - {name: "\"'><b id=intruder>&amp;", id: 2, bytes: 8, period: 10ms}
      - {name: "<!--<script>\e[2J\u202e", id: 3, bytes: 8, period: 10ms}
  - name: "far\e</svg><img src=x>"
    bitrate: 500k
    messages:
      - {name: local, id: 9, bytes: 8, period: 10ms}
  - name: slotted
    protocol: scocan
    bitrate: 1M
    scocan: {slot: 500us, table: ["</text>\a<img src=x>", shared]}
    messages:
      - {name: "</text>\a<img src=x>", id: 1, bytes: 8, period: 1ms}
bridges:
  - {name: "<img src=x>\e", buses: [</title><img src=x>, "far\e</svg><img src=x>"], forward: ["<!--<script>\e[2J\u202e"]}
