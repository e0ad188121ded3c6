#include "analog/loop.h"

#include "base/macros.h"

#include <math.h>

/* The integral path is this much weaker for each bit than the proportional one. */
enum { INTEGRAL_BITS = 4096 };

/* Past this the loop has gone over to the next bit. */
#define SLIP_UI 0.75

vs_loop vs_loop_start(const vs_circuit *circuit, double phase_ui)
{
    const double offset = circuit->rx.reference_offset, range = circuit->rx.recovery_range;
    return (vs_loop){phase_ui, VS_CLAMP(offset, -range, range), offset};
}

bool vs_loop_move(vs_loop *loop, const vs_circuit *circuit, int votes, double sine_ui)
{
    const double pull_ui = votes * circuit->rx.recovery_step_ui;
    const double range = circuit->rx.recovery_range, rate = loop->rate + pull_ui / INTEGRAL_BITS;
    loop->rate = VS_CLAMP(rate, -range, range);
    loop->phase_ui += (loop->reference_offset - loop->rate) * VS_BLOCK_BITS - pull_ui;

    const double late_ui = loop->phase_ui + sine_ui;
    const bool slipped = fabs(late_ui) > SLIP_UI;
    if (slipped)
        loop->phase_ui -= round(late_ui);
    return slipped;
}

bool vs_loop_locks(const vs_circuit *circuit)
{
    return fabs(circuit->rx.reference_offset) <= circuit->rx.recovery_range * (1 + 1e-9);
}
