#include "analog/twoport.h"

#include <math.h>

vs_twoport vs_twoport_joint(double near_ohm, double far_ohm)
{
    const double reflection = (far_ohm - near_ohm) / (far_ohm + near_ohm);
    const double through = 2 * sqrt(near_ohm * far_ohm) / (far_ohm + near_ohm);
    return (vs_twoport){reflection, through, through, -reflection, 0};
}

vs_twoport vs_twoport_line(vs_metre line, double length_m)
{
    const double complex propagation = line.propagation * length_m, mismatch = line.mismatch;
    const double nepers = creal(propagation);
    const double complex turn = cos(cimag(propagation)) - I * sin(cimag(propagation));
    const double complex round_trip = turn * turn * exp(-2 * nepers);
    const double complex echoes = 1 / (1 - mismatch * mismatch * round_trip);
    const double complex reflection = mismatch * (1 - round_trip) * echoes;
    const double complex through = turn * (1 - mismatch * mismatch) * echoes;
    return (vs_twoport){reflection, through, through, reflection, nepers};
}

vs_twoport vs_twoport_cascade(vs_twoport near, vs_twoport far)
{
    /* Two total reflectors that face each other, as series capacitors do at DC, pass nothing. */
    const double complex open_loop = 1 - near.s22 * far.s11;
    const double complex echoes = creal(open_loop * conj(open_loop)) > 1e-24 ? 1 / open_loop : 0;
    return (vs_twoport){
        .s11 = near.s11 + near.s21 * near.s12 * exp(-2 * near.nepers) * far.s11 * echoes,
        .s22 = far.s22 + far.s21 * far.s12 * exp(-2 * far.nepers) * near.s22 * echoes,
        .s21 = near.s21 * far.s21 * echoes,
        .s12 = near.s12 * far.s12 * echoes,
        .nepers = near.nepers + far.nepers,
    };
}

vs_twoport vs_twoport_refer(vs_twoport piece, const double from_ohm[2], const double to_ohm[2])
{
    if (from_ohm[0] != to_ohm[0])
        piece = vs_twoport_cascade(vs_twoport_joint(to_ohm[0], from_ohm[0]), piece);
    if (from_ohm[1] != to_ohm[1])
        piece = vs_twoport_cascade(piece, vs_twoport_joint(from_ohm[1], to_ohm[1]));
    return piece;
}

double vs_twoport_loss_db(vs_twoport piece)
{
    return 20 / M_LN10 * (piece.nepers - log(fmax(cabs(piece.s21), 1e-20))) + 0.0;
}
