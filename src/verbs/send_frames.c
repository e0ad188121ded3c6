/* While one frame crosses the link, the one before is written and the one after is read. */
#include "verbs/send_frames.h"

#include "base/crew.h"
#include "link/exhibit.h"

#include <inttypes.h>
#include <stdio.h>

/* A smaller frame crosses in less time than a thread takes to wake. */
enum { PIXELS_WORTH_A_THREAD = 50000 };

typedef struct crossing {
    vs_link *link;
    vs_source_frame sent;
    const vs_picture *received;
    vs_wrong_pixels wrong;
} crossing;

static void cross(void *user)
{
    crossing *c = user;
    vs_link_play(c->link, c->sent.clocks);
    c->received = vs_link_frame_compared(c->link, &c->sent.picture, &c->wrong);
}

/* One frame can take minutes, through a long cable or into analog samples. So a full disk and the
 * user's wish to stop are heard within it. */
static bool go_on(void *user, double fraction_of_frame)
{
    vs_sending *s = user;
    const bool is_only_frame = s->frames == 0 && !s->source.frame;
    char what[32];
    snprintf(what, sizeof what, "frame %" PRIu64, s->frames + 1);
    s->stopped =
        (s->wires && !vs_wire_writer_ok(s->wires)) || (s->pins && !vs_pin_writer_ok(s->pins)) ||
        !vs_job_progress(s->job, what,
                         is_only_frame ? fraction_of_frame : vs_source_fraction(&s->source));
    return !s->stopped;
}

static bool take_stock(vs_sending *s, const crossing *c)
{
    const bool is_first_wrong = c->wrong.count && !s->wrong.count;
    if ((is_first_wrong || s->frames == 0) &&
        !vs_exhibit_link(s->job, &s->plan, s->frames, &c->sent.picture, c->received))
        return false;
    if (is_first_wrong) {
        s->wrong = (vs_wrong_pixels){0, c->wrong.x, c->wrong.y};
        s->first_wrong_frame = s->frames;
    }
    s->wrong.count += c->wrong.count;
    s->wrong_frames += c->wrong.count != 0;
    s->frames++;
    return true;
}

/* Keeps what was received until the next frame is on its way. */
static bool keep(vs_sending *s, const crossing *c, vs_picture *kept)
{
    if (!s->pictures)
        return true;
    if (!vs_picture_reserve(kept, c->received->width, c->received->height, s->job->err))
        return false;
    vs_link_trade(s->link, kept);
    vs_source_restore(&c->sent, kept);
    return true;
}

static bool write_kept(vs_sending *s, const vs_picture *kept)
{
    if (!kept->pixels)
        return true;
    if (s->source.is_stream)
        vs_picture_writer_stream(s->pictures);
    return vs_picture_writer_put(s->pictures, kept);
}

bool vs_send_frames(vs_sending *s)
{
    crossing c = {.link = s->link};
    vs_task task = {.work = cross, .user = &c};
    vs_crew crew = {0};
    vs_picture kept = {0};
    /* The wires are written as the link runs, and files belong to the caller's thread. */
    const bool may_part = s->job->threads > 1 && !s->wires && !s->pins &&
                          vs_mode_clocks(&s->plan.mode) >= PIXELS_WORTH_A_THREAD;
    bool ok = vs_source_next(&s->source, &s->plan);
    if (ok)
        vs_link_bring_up(s->link);
    ok = ok && vs_link_check_blanking(s->link, s->job->err);
    while (ok && s->source.frame) {
        vs_source_take(&s->source, &c.sent);
        /* Progress belongs to that thread too, and the first frame may be the only one. */
        const bool apart = may_part && s->frames > 0;
        vs_link_ask(s->link, apart ? NULL : go_on, s);
        vs_crew_hire(&crew, apart);
        vs_crew_start(&crew, &task);
        ok = write_kept(s, &kept) && vs_source_next(&s->source, &s->plan);
        if (ok)
            vs_crew_finish(&crew, &task);
        ok = ok && !s->stopped && go_on(s, 1) && take_stock(s, &c) && keep(s, &c, &kept);
    }
    vs_crew_close(&crew);
    vs_source_frame_free(&c.sent);
    ok = ok && write_kept(s, &kept);
    vs_picture_free(&kept);
    return ok && (!s->pictures || vs_picture_writer_finish(s->pictures)) &&
           (!s->wires || vs_wire_writer_finish(s->wires)) &&
           (!s->pins || vs_pin_writer_finish(s->pins));
}
