format: 1
name: mine
family: lvds7
role: transmitter
facts:
  mapping: {value: jeida-18, grade: documented, source: a}
  input: {value: dvo12, grade: documented, source: a}
  links: {min: 1, max: 2, grade: standard, source: a}
  clock: {min: 20 MHz, max: 65 MHz, grade: assumed, source: a}
  latency: {value: 2, grade: fitted, source: a}
  supply: {min: 3 V, typ: 3.3 V, max: 3.6 V, grade: documented, source: a}
  power: {value: unknown}
straps:
  DUAL: {max: 1, end: tx, grade: documented, source: a}
  VREF: {max: 3.6 V, default: 0.9 V, grade: documented, source: a}
pins:
  DE: {numbers: 3, about: enable}
