format: 1
name: max9217
title: Maxim MAX9217 serializer, 18 video and 9 control bits on one pair
family: max9217
role: transmitter
mate: max9218
document: MAX9217 datasheet
facts:
  clock: {min: 3 MHz, max: 35 MHz, grade: documented, source: a}
  rng_0: {min: 3 MHz, max: 5 MHz, grade: documented, source: a}
  rng_1: {min: 5 MHz, max: 10 MHz, grade: documented, source: a}
  rng_2: {min: 10 MHz, max: 20 MHz, grade: documented, source: a}
  rng_3: {min: 20 MHz, max: 35 MHz, grade: documented, source: a}
  rng_wrong: {value: the PLL never locks, grade: assumed, source: a}
  mod_1_reduction: {value: 2.5 dB, grade: documented, source: a}
  mod_2_reduction: {value: 4.5 dB, grade: documented, source: a}
  mod_2_clock: {min: 10 MHz, grade: documented, source: a}
  word_format: {value: "20 bits, bit 0 first", grade: documented, source: a}
  line_code: {value: our own and not Maxim's, grade: assumed, source: a}
  unsampled_clocks: {value: 2, grade: documented, source: a}
  de_switching: {value: must be switching, grade: documented, source: a}
  pll_lock_clocks: {value: 16385, grade: documented, source: a}
  power_down_delay: {max: 1 us, grade: documented, source: a}
  latency: {min: 3.15, max: 3.2, grade: documented, source: a}
  refclk_offset: {min: 2%, typ: 2%, grade: documented, source: a}
  swing: {min: 500 mV, typ: 670 mV, max: 900 mV, grade: documented, source: a}
  swing_imbalance: {max: 20 mV, grade: documented, source: a}
  common_mode: {min: 1.125 V, typ: 1.29 V, max: 1.375 V, grade: documented, source: a}
  common_mode_imbalance: {max: 20 mV, grade: documented, source: a}
  common_mode_ripple: {typ: 22 mV, max: 70 mV, grade: documented, source: a}
  common_mode_ripple_filtered: {typ: 12 mV, max: 50 mV, grade: documented, source: a}
  output_impedance: {min: 78 ohm, typ: 110 ohm, max: 147 ohm, grade: documented, source: a}
  load: {min: 99 ohm, typ: 100 ohm, max: 101 ohm, grade: documented, source: a}
  rise_time: {typ: 215 ps, max: 350 ps, grade: documented, source: a}
  fall_time: {typ: 206 ps, max: 350 ps, grade: documented, source: a}
  short_circuit_current: {typ: 8 mA, max: 15 mA, grade: documented, source: a}
  short_circuit_current_differential: {typ: 5.5 mA, max: 15 mA, grade: documented, source: a}
  output_leakage: {min: -1 uA, max: 1 uA, grade: documented, source: a}
  coupling_capacitor: {value: 0.125 uF, grade: documented, source: a}
  coupling_capacitor_clock: {max: 18 MHz, grade: documented, source: a}
  coupling_capacitor_above_18mhz: {value: unknown}
  reach: {min: 10 m, grade: documented, source: a}
  input_setup: {min: 3 ns, grade: documented, source: a}
  input_hold: {min: 3 ns, grade: documented, source: a}
  clock_duty: {min: 35%, typ: 50%, max: 65%, grade: documented, source: a}
  clock_edge: {max: 2.5 ns, grade: documented, source: a}
  input_high: {min: 2 V, grade: documented, source: a}
  input_low: {max: 0.8 V, grade: documented, source: a}
  input_current: {min: -70 uA, max: 70 uA, grade: documented, source: a}
  input_clamp: {max: -1.5 V, grade: documented, source: a}
  supply: {min: 3 V, typ: 3.3 V, max: 3.6 V, grade: documented, source: a}
  supply_io: {min: 1.71 V, max: 3.6 V, grade: documented, source: a}
  supply_absolute: {min: -0.5 V, max: 4 V, grade: documented, source: a}
  current_tx: {typ: 50 mA, max: 70 mA, grade: documented, source: a}
  current_tx_20mhz: {typ: 33 mA, max: 39 mA, grade: documented, source: a}
  current_tx_10mhz: {typ: 23 mA, max: 28 mA, grade: documented, source: a}
  current_tx_5mhz: {typ: 18 mA, max: 25 mA, grade: documented, source: a}
  current_tx_3mhz: {typ: 15 mA, max: 25 mA, grade: documented, source: a}
  current_power_down: {max: 50 uA, grade: documented, source: a}
  dissipation_tqfp: {max: 1667 mW, grade: documented, source: a}
  dissipation_qfn: {max: 2963 mW, grade: documented, source: a}
  temperature: {min: -40 C, max: 85 C, grade: documented, source: a}
  esd: {max: 2 kV, grade: documented, source: a}
  esd_contact: {max: 10 kV, grade: documented, source: a}
  esd_air: {max: 30 kV, grade: documented, source: a}
  i2c: {value: no, grade: documented, source: a}
  aec_q100: {value: unknown}
straps:
  RNG: {max: 3, grade: documented, source: a}
  MOD: {max: 3, grade: documented, source: a}
  PWRDWN: {max: 1, default: 1, grade: documented, source: a}
  VCCIN: {min: 0 V, max: 4 V, default: 3.3 V, grade: documented, source: a}

