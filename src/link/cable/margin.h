/* How much margin a link has over its cable, and the findings that follow from it. */
#ifndef VS_LINK_CABLE_MARGIN_H
#define VS_LINK_CABLE_MARGIN_H

#include "analog/skew.h"
#include "link/cable/model.h"

typedef struct vs_margin {
    double loss_db;  /* at half the bit rate */
    double height_v; /* this and the width at the target error rate */
    double width_ui;
    double ber;
    bool is_open; /* as high as the receiver needs */

    /* With a clock lane, the figures are those of the lane that has the least margin. */
    vs_lane lane;
    double lane_skew_s;
    vs_skew_budget budget;

    bool holds; /* the target error rate */
} vs_margin;

/* The eye of the forward direction. `channel` is as for vs_eye_new. */
vs_eye *vs_cable_eye(const vs_cable *cable, const vs_plan *plan, const vs_pulse *channel,
                     vs_error *err);

/* All but the width, which takes most of the time and which no verdict needs. */
vs_margin vs_margin_of(const vs_cable *cable, const vs_plan *plan, vs_eye *eye);

/* Adds the findings and the assumed facts, the figures to `data`, and a section to the sheet. */
void vs_margin_report(const vs_margin *margin, const vs_cable *cable, const vs_plan *plan,
                      vs_result *result, vs_value *data);

/* "3.2e-07", or "below 1e-15". */
vs_words vs_ber_words(double ber);

/* With three digits, since the model knows no more: "252 mV". */
vs_words vs_roughly(double value, const char *unit);

#endif
