format: 1
name: mine
facts:
  impedance: {value: 100 ohm, grade: assumed, source: a}
