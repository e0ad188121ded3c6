/* A piece of a differential pair at one frequency, as S-parameters. */
#ifndef VS_ANALOG_TWOPORT_H
#define VS_ANALOG_TWOPORT_H

#include <complex.h>

/* The impedance that pieces are referred to, and that a swing is specified into. */
#define VS_PAIR_OHM 100.0

typedef struct vs_twoport {
    double complex s11, s21, s12, s22;
    /* Loss that s21 and s12 leave out, so that no length of cable makes them underflow. */
    double nepers;
} vs_twoport;

/* A bare joint between a port of one reference impedance and a port of another. */
vs_twoport vs_twoport_joint(double near_ohm, double far_ohm);

/* A metre of a uniform line, whatever its length. */
typedef struct vs_metre {
    double complex propagation, mismatch;
} vs_metre;

vs_twoport vs_twoport_line(vs_metre line, double length_m);

vs_twoport vs_twoport_cascade(vs_twoport near, vs_twoport far);

/* The same piece between ports of other reference impedances: `from` and `to` hold both ends'. */
vs_twoport vs_twoport_refer(vs_twoport piece, const double from_ohm[2], const double to_ohm[2]);

/* Always finite. Gain is negative. */
double vs_twoport_loss_db(vs_twoport piece);

#endif
