#include "verbs/verb.h"

extern const vs_verb vs_send_verb, vs_check_verb, vs_decode_verb, vs_card_verb, vs_why_verb,
    vs_eye_verb, vs_sweep_verb, vs_i2c_verb, vs_parts_verb, vs_info_verb;

static const vs_verb *const verbs[] = {
#ifdef VS_HAS_send
    &vs_send_verb,
#endif
#ifdef VS_HAS_check
    &vs_check_verb,
#endif
#ifdef VS_HAS_decode
    &vs_decode_verb,
#endif
#ifdef VS_HAS_card
    &vs_card_verb,
#endif
#ifdef VS_HAS_why
    &vs_why_verb,
#endif
#ifdef VS_HAS_eye
    &vs_eye_verb,
#endif
#ifdef VS_HAS_sweep
    &vs_sweep_verb,
#endif
#ifdef VS_HAS_i2c
    &vs_i2c_verb,
#endif
#ifdef VS_HAS_parts
    &vs_parts_verb,
#endif
#ifdef VS_HAS_info
    &vs_info_verb,
#endif
};

const vs_verb *vs_verb_at(size_t index)
{
    return index < VS_COUNT(verbs) ? verbs[index] : NULL;
}
