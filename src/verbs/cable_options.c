#include "verbs/cable_options.h"

const vserdes_option vs_tune_option = {
    "tune", NULL, "choose the TXCN and EQ that open the eye most, unless --set gives them", false};

const vserdes_option vs_corner_option = {
    "corner", "CORNER", "the datasheets' typical (default) or worst values", false};

const vserdes_option vs_ber_option = {
    "ber", "RATE", "the bit error rate that the cable must hold (default: 1e-10)", false};

const vserdes_option vs_noise_option = {
    "noise", "VOLTS", "rms noise at the receiver, in place of the assumed 2mV", false};

const vserdes_option vs_termination_option = {
    "termination", "OHMS", "the receiver's termination, in place of its own, as in 120ohm", false};

const vserdes_option vs_coupling_option = {
    "coupling", "FARADS", "each coupling capacitor, as in 27nF, or dc (default: the datasheet's)",
    false};

const vserdes_option vs_jitter_option = {
    "jitter", "UI@HZ", "add sinusoidal jitter, peak to peak, as in 0.5UI@10MHz", false};

const vserdes_option vs_reach_option = {
    "reach", NULL, "find the longest such cable that holds --ber, at typical and worst values",
    false};

const vserdes_option vs_count_option = {
    "count", "BITS", "also count the errors in so many bits, as in 1e9, in the time domain", false};

const vserdes_option vs_eye_rate_option = {
    "bit-rate", "RATE", "the rate on each lane, as in 1.25Gbps, in place of --clock", false};

const vserdes_option vs_eye_fault_option = {"fault", "FAULT", "skew=LANE:TIME or refclk=OFFSET",
                                            true};
