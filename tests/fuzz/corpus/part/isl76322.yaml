format: 1
name: isl76322
title: Intersil ISL76322 16-bit automotive video SerDes with a side channel, on one pair
family: isl
role: both
document: ISL76322 datasheet, FN7611 revision 3
facts:
  data_bits: {value: 16, grade: documented, source: a}
  clock: {min: 6 MHz, max: 50 MHz, grade: documented, source: a}
  line_code: {value: 8b/10b at 20 times the clock, grade: documented, source: a}
  framing: {value: our own, grade: assumed, source: a}
  registers: {value: our own, grade: assumed, source: a}
  colour_pins: {value: RGB565, grade: assumed, source: a}
  latency_tx: {min: 4, typ: 7, max: 10, grade: documented, source: a}
  latency_rx: {min: 4, typ: 9, max: 14, grade: documented, source: a}
  pll_lock: {typ: 100 us, grade: documented, source: a}
  refclk_offset: {min: 1500 ppm, typ: 5000 ppm, grade: documented, source: a}
  refclk_delay: {min: 10 ms, grade: documented, source: a}
  error_rate: {max: 1e-10, grade: documented, source: a}
  side_bytes: {value: 224, grade: assumed, source: a}
  side_lines: {value: 2, grade: documented, source: a}
  turn_time: {value: 6.75 us, grade: assumed, source: a}
  side_uncertainty: {value: 3, grade: assumed, source: a}
  i2c: {value: yes, grade: documented, source: a}
  i2c_address: {min: 0x3C, max: 0x3F, grade: documented, source: a}
  i2c_clock: {typ: 100 kHz, max: 400 kHz, grade: documented, source: a}
  i2c_pulse: {min: 1.3 us, grade: documented, source: a}
  i2c_data_valid: {min: 0 s, max: 1 us, grade: documented, source: a}
  i2c_start_stop: {min: 0.6 us, grade: documented, source: a}
  i2c_setup: {min: 100 ns, grade: documented, source: a}
  i2c_hold: {min: 100 ns, grade: documented, source: a}
  swing: {min: 650 mV, typ: 800 mV, max: 900 mV, grade: documented, source: a}
  txcn_00_transition: {min: 650 mV, typ: 800 mV, max: 900 mV, grade: documented, source: a}
  txcn_00_steady: {min: 650 mV, typ: 800 mV, max: 900 mV, grade: documented, source: a}
  txcn_0f_transition: {typ: 900 mV, grade: documented, source: a}
  txcn_0f_steady: {typ: 900 mV, grade: documented, source: a}
  txcn_f0_transition: {typ: 1100 mV, grade: documented, source: a}
  txcn_f0_steady: {typ: 430 mV, grade: documented, source: a}
  txcn_ff_transition: {typ: 1300 mV, grade: documented, source: a}
  txcn_ff_steady: {typ: 600 mV, grade: documented, source: a}
  txcn_steps: {value: even steps, grade: assumed, source: a}
  common_mode: {typ: 2.35 V, grade: documented, source: a}
  common_mode_difference: {typ: 10 mV, max: 20 mV, grade: documented, source: a}
  output_impedance: {min: 80 ohm, typ: 100 ohm, max: 120 ohm, grade: documented, source: a}
  rise_time: {typ: 150 ps, grade: documented, source: a}
  pair_skew: {max: 10 ps, grade: documented, source: a}
  random_jitter: {typ: 6 ps, grade: documented, source: a}
  deterministic_jitter: {typ: 25 ps, grade: documented, source: a}
  sensitivity: {min: 75 mV, grade: documented, source: a}
  input_common_mode: {typ: 2.32 V, grade: documented, source: a}
  input_impedance: {min: 80 ohm, typ: 100 ohm, max: 120 ohm, grade: documented, source: a}
  jitter_tolerance: {typ: 0.5 UI, grade: documented, source: a}
  coupling_capacitor: {value: 27 nF, grade: documented, source: a}
  reach: {typ: 25 m, grade: documented, source: a}
  clock_duty: {min: 40%, typ: 50%, max: 60%, grade: documented, source: a}
  input_setup: {min: 3.5 ns, grade: documented, source: a}
  input_hold: {min: 1 ns, grade: documented, source: a}
  output_duty: {typ: 50%, grade: documented, source: a}
  output_jitter: {typ: 0.5%, grade: documented, source: a}
  output_spread: {typ: 20%, grade: documented, source: a}
  output_valid: {min: -1 ns, max: 5.5 ns, grade: documented, source: a}
  output_edge: {min: 1 ns, max: 4 ns, grade: documented, source: a}
  input_high: {min: 2 V, grade: documented, source: a}
  input_low: {max: 0.8 V, grade: documented, source: a}
  input_leakage: {min: -1 uA, max: 1 uA, grade: documented, source: a}
  output_high: {min: 2.6 V, grade: documented, source: a}
  output_low: {max: 0.4 V, grade: documented, source: a}
  output_short_circuit: {max: 35 mA, grade: documented, source: a}
  supply: {min: 3 V, typ: 3.3 V, max: 3.6 V, grade: documented, source: a}
  supply_core: {min: 1.7 V, typ: 1.8 V, max: 1.9 V, grade: documented, source: a}
  supply_order: {value: the 3.3 V supply comes up before the 1.8 V one and stays above it, grade: documented, source: a}
  current_tx: {typ: 40 mA, max: 52 mA, grade: documented, source: a}
  current_core_tx: {typ: 62 mA, max: 80 mA, grade: documented, source: a}
  current_rx: {typ: 50 mA, max: 63 mA, grade: documented, source: a}
  current_core_rx: {typ: 66 mA, max: 76 mA, grade: documented, source: a}
  current_down: {typ: 0.5 mA, grade: documented, source: a}
  current_core_down: {typ: 10 mA, grade: documented, source: a}
  dissipation: {max: 327 mW, grade: documented, source: a}
  thermal_resistance: {value: 32 and 3.7 C/W, grade: documented, source: a}
  bias_resistor: {value: 3.16 kohm, grade: documented, source: a}
  temperature: {min: -40 C, max: 105 C, grade: documented, source: a}
  junction_temperature: {max: 125 C, grade: documented, source: a}
  storage_temperature: {min: -65 C, max: 150 C, grade: documented, source: a}
  supply_limit: {min: -0.5 V, max: 4.6 V, grade: documented, source: a}
  supply_core_limit: {min: -0.5 V, max: 2.5 V, grade: documented, source: a}
  esd_serial: {max: 8 kV, grade: documented, source: a}
  esd_machine: {max: 200 V, grade: documented, source: a}
  esd_charged: {max: 2 kV, grade: documented, source: a}
  aec_q100: {value: yes, grade: documented, source: a}
  package: {value: QFN-48, grade: documented, source: a}
straps:
  VIDEO_TX: {max: 1, grade: documented, source: a}
  VHSYNCPOL: {max: 1, grade: documented, source: a}
  I2CA: {max: 3, grade: documented, source: a}
  MASTER: {max: 1, grade: documented, source: a}
  RSTB: {max: 1, default: 1, grade: documented, source: a}
  TEST_EN: {max: 1, grade: documented, source: a}
  TXCN: {max: 255, grade: documented, source: a}
  EQ: {max: 15, grade: documented, source: a}
  PCLKPOL: {max: 1, grade: assumed, source: a}
  SLEW: {end: rx, max: 1, grade: documented, source: a}
  RANDOMIZER: {end: rx, max: 1, grade: documented, source: a}
  SIDE_CHANNEL: {max: 1, default: 1, grade: documented, source: a}

