#include "support/support.h"

#include "analog/circuits.h"
#include "analog/count.h"
#include "analog/gauss.h"
#include "analog/memo.h"
#include "analog/sampler.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static vs_error err;

static vs_eye *eye_of(const vs_circuit *circuit)
{
    vs_eye *eye = vs_eye_new(circuit, NULL, &err);
    assert_ok(eye, &err);
    return eye;
}

static vs_count count_on(const vs_eye *eye, uint64_t bits, unsigned threads)
{
    vs_job job;
    vs_count count;
    start_job(&job, &err, NULL);
    job.threads = threads;
    assert_ok(vs_count_errors(&job, eye, 0, bits, &count), &err);
    vs_job_release(&job);
    return count;
}

static vs_circuit noise_alone(double q)
{
    vs_circuit circuit = circuit_over(0);
    circuit.tx.random_jitter_s = circuit.tx.deterministic_jitter_s = 0;
    circuit.rx.sensitivity_v = 0;
    circuit.rx.noise_v = 0.4 / q;
    return circuit;
}

static void the_q_function_has_its_known_values(void **state)
{
    (void)state;
    assert_near(vs_q_inverse(1e-10), 6.361, 0.001);
    assert_near(vs_q_inverse(1e-12), 7.034, 0.001);
    assert_near(vs_error_rate_bound(0, 30000000000), 1e-10, 1e-12);
    assert_near(vs_error_rate_bound(10, 1000), 0.016962, 0.00003); /* chi-square tables */
}

static void with_noise_alone_the_error_rate_is_the_q_function(void **state)
{
    (void)state;
    for (int q = 2; q <= 8; q++) {
        const vs_circuit circuit = noise_alone(q);
        vs_eye *eye = eye_of(&circuit);
        assert_near(vs_eye_ber(eye, 0) / (erfc(q / sqrt(2)) / 2), 1, 0.01);
        if (q <= 4) {
            const vs_count count = count_on(eye, q < 4 ? 1000000 : 20000000, 1);
            const double expected = (double)count.bits * erfc(q / sqrt(2)) / 2;
            assert_near((double)count.errors, expected, 4 * sqrt(expected));
        }
        vs_eye_close(eye, &err);
    }
}

static void with_jitter_alone_the_width_is_one_less_the_total_jitter(void **state)
{
    (void)state;
    vs_circuit circuit = circuit_over(0);
    circuit.rx.recovery_step_ui = 0;
    circuit.tx.random_jitter_s = 20e-12;
    circuit.tx.deterministic_jitter_s = 100e-12;
    vs_eye *eye = eye_of(&circuit);
    /* Each side of the bathtub has half of the jitter's two positions, at the edges alone. */
    const double q = vs_q_inverse(1e-12 / 0.5 / eye->chain.edges_per_bit);
    assert_near(vs_eye_width_ui(eye, 1e-12), 1 - 0.1 - 2 * q * 0.02, 1.0 / VS_PHASES);
    vs_eye_close(eye, &err);
}

static void the_chain_knows_its_code(void **state)
{
    (void)state;
    vs_chain chain;
    assert_ok(vs_chain_learn(&chain, &vs_8b10b_traffic, &err), &err);
    assert_int_equal(chain.sum_max, 3);
    for (int first = 0; first < chain.count; first++) {
        float six_ones = 1;
        for (int bit = 0, at = first; bit < 6; bit++, at = chain.states[at].next[1])
            six_ones *= chain.states[at].chance[1];
        assert_true(six_ones == 0);
    }

    /* So a small capacitor, which closes the eye of plain data, leaves 8b/10b's open. */
    vs_circuit circuit = circuit_over(0);
    circuit.capacitor_f = 300e-12;
    vs_eye *coded = eye_of(&circuit);
    circuit.traffic = &vs_plain_traffic;
    vs_eye *plain = eye_of(&circuit);
    assert_true(vs_eye_height_v(coded, 1e-12) > 0.55 && vs_eye_height_v(plain, 1e-12) < 0.075);
    vs_eye_close(coded, &err);
    vs_eye_close(plain, &err);
}

static void a_count_does_not_depend_on_the_threads(void **state)
{
    (void)state;
    const vs_circuit circuit = circuit_over(25);
    vs_eye *eye = eye_of(&circuit);
    const vs_count one = count_on(eye, 4500001, 1), three = count_on(eye, 4500001, 3);
    assert_true(one.bits == 4500001 && one.errors > 100);
    assert_memory_equal(&one, &three, sizeof one);
    vs_eye_close(eye, &err);
}

enum { STREAM_BITS = 7 * 20 * 30 * 12, STREAM_BYTES = STREAM_BITS / 8 + VS_WIRE_SLACK };

static void run_in_pieces(const vs_tables *tables, unsigned word_bits, unsigned most_words,
                          uint8_t *lane)
{
    vs_sampler sampler;
    vs_random sizes = vs_random_seed(5, most_words);
    uint8_t piece[STREAM_BYTES];
    memset(lane, 0, STREAM_BYTES);
    vs_8b10b_traffic.fill(lane, STREAM_BITS, vs_random_seed(3, 0));
    vs_sampler_start(&sampler, tables, word_bits, 0, vs_random_seed(1, 0));
    for (size_t at = 0; at < STREAM_BITS;) {
        const size_t wanted = word_bits * (1 + vs_random_below(&sizes, most_words));
        const size_t bits = VS_MIN(wanted, STREAM_BITS - at);
        memset(piece, (int)vs_random_below(&sizes, 256), bits / 8 + VS_WIRE_SLACK);
        for (size_t i = 0; i < bits; i++)
            vs_bits_set(piece, i, 1, vs_bit(lane, at + i));
        vs_sampler_run(&sampler, piece, bits);
        for (size_t i = 0; i < bits; i++, at++)
            vs_bits_set(lane, at, 1, vs_bit(piece, i));
    }
    assert_true(sampler.errors > 100);
}

static void where_runs_end_changes_nothing(void **state)
{
    (void)state;
    static const unsigned words[] = {7, 20, 30};
    vs_circuit circuit = circuit_over(29);
    circuit.capacitor_f = 27e-9;
    circuit.tx.sine_jitter_ui = 0.1;
    circuit.tx.sine_jitter_hz = 30e6;
    vs_eye *eye = eye_of(&circuit);
    vs_tables *tables = vs_tables_new(eye, &err);
    for (size_t i = 0; i < VS_COUNT(words); i++) {
        uint8_t whole[STREAM_BYTES], cut[STREAM_BYTES];
        run_in_pieces(tables, words[i], STREAM_BITS, whole);
        for (unsigned most_words = 1; most_words < 100; most_words *= 4) {
            run_in_pieces(tables, words[i], most_words, cut);
            assert_memory_equal(whole, cut, STREAM_BITS / 8);
        }
    }
    free(tables);
    vs_eye_close(eye, &err);
}

/* The reference drifts from nothing to `offset` in two million bits. */
static vs_sampler drift_to(const vs_tables *tables, double offset)
{
    vs_sampler sampler;
    uint8_t lane[STREAM_BYTES] = {0};
    vs_sampler_start(&sampler, tables, 20, 0, vs_random_seed(1, 0));
    for (unsigned step = 1; step <= 44; step++) {
        sampler.loop.reference_offset = offset * VS_MIN(step, 40) / 40;
        vs_8b10b_traffic.fill(lane, STREAM_BITS, vs_random_seed(1, step));
        vs_sampler_run(&sampler, lane, STREAM_BITS);
    }
    return sampler;
}

static void the_loop_learns_an_offset_and_slips_beyond_its_range(void **state)
{
    (void)state;
    const vs_circuit circuit = circuit_over(5);
    vs_eye *eye = eye_of(&circuit);
    vs_tables *tables = vs_tables_new(eye, &err);
    for (int sign = -1; sign <= 1; sign += 2) {
        const vs_sampler within = drift_to(tables, sign * 4500e-6);
        assert_true(within.errors == 0 && within.slips == 0);
        assert_near(within.loop.rate, sign * 4500e-6, 20e-6);
        const vs_sampler beyond = drift_to(tables, sign * 6000e-6);
        assert_true(beyond.errors > 1000 && beyond.slips > 10);
    }
    free(tables);
    vs_eye_close(eye, &err);
}

static void the_loop_follows_slow_jitter_and_not_fast(void **state)
{
    (void)state;
    for (int fast = 0; fast < 2; fast++) {
        vs_circuit circuit = circuit_over(1);
        circuit.tx.sine_jitter_ui = 5;
        circuit.tx.sine_jitter_hz = fast ? 200e3 : 20e3;
        vs_eye *eye = eye_of(&circuit);
        const vs_count count = count_on(eye, 500000, 1);
        assert_int_equal(count.errors > 0, fast);
        assert_int_equal(count.slips > 0, fast);
        assert_int_equal(vs_eye_ber(eye, 0) > 1e-15, fast);
        vs_eye_close(eye, &err);
    }
}

static void neither_vectors_nor_a_memo_change_a_spread_and_its_bound_holds(void **state)
{
    (void)state;
    vs_memo memo = {0};
    for (int length_m = 0; length_m < 30; length_m += 7) {
        vs_circuit circuit = circuit_over(length_m);
        vs_eye *plain = eye_of(&circuit);
        circuit.cpu = vs_cpu_detect();
        circuit.memo = &memo;
        vs_eye *quick = eye_of(&circuit);
        assert_int_equal(plain->timing.centre, quick->timing.centre);
        const int at = vs_phase_of(plain->timing.centre) + length_m - 14;
        const vs_spread a = vs_isi_spread(plain->trellis, at, &plain->arena);
        const vs_spread b = vs_isi_spread(quick->trellis, at, &quick->arena);
        assert_int_equal(a.count, b.count);
        assert_memory_equal(a.chances, b.chances, (size_t)a.count * sizeof(float));
        const vs_spread bound = vs_isi_bound(plain->trellis, at);
        assert_true(bound.lowest_v <= a.lowest_v && bound.lowest_v > a.lowest_v - 0.01);
        vs_eye_close(plain, &err);
        vs_eye_close(quick, &err);
    }
    vs_memo_free(&memo);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_q_function_has_its_known_values),
        cmocka_unit_test(with_noise_alone_the_error_rate_is_the_q_function),
        cmocka_unit_test(with_jitter_alone_the_width_is_one_less_the_total_jitter),
        cmocka_unit_test(neither_vectors_nor_a_memo_change_a_spread_and_its_bound_holds),
        cmocka_unit_test(the_chain_knows_its_code),
        cmocka_unit_test(a_count_does_not_depend_on_the_threads),
        cmocka_unit_test(where_runs_end_changes_nothing),
        cmocka_unit_test(the_loop_learns_an_offset_and_slips_beyond_its_range),
        cmocka_unit_test(the_loop_follows_slow_jitter_and_not_fast),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
