/* A frame as sent, as received and as their difference, with what inspector.js needs to look into
 * its pixels. */
#include "report/html/html.h"

#include "base/text.h"
#include "video/yuv.h"

enum { MAGENTA = 0xFF00FF, MARKS_ACROSS = 150 };

/* False if the picture lost anything. */
static bool write_view(vs_page *page, const char *name, const char *note, const vs_picture *picture)
{
    vs_picture rgb = {0};
    vs_error err;
    if (!vs_picture_copy(&rgb, picture, &err)) {
        page->out->failed = true;
        return false;
    }
    vs_picture_to_rgb(&rgb);
    vs_html(page, "<figure><figcaption><h3>$</h3>$</figcaption><div class=\"view\">", name, note);
    const bool is_exact = vs_html_image(page, &rgb, name);
    vs_html(page, "</div></figure>\n");
    vs_picture_free(&rgb);
    return is_exact;
}

/* Shrunk to fit the page, one pixel would vanish. So while they are few, each gets a square. */
static unsigned mark_size(const vs_picture *picture, size_t wrong)
{
    const unsigned size = picture->width / MARKS_ACROSS | 1;
    return wrong * size * size < vs_picture_area(picture) / 4 ? size : 1;
}

static void enlarge_marks(vs_picture *difference, const vs_exhibit *exhibit, unsigned size)
{
    const unsigned width = difference->width, height = difference->height, reach = size / 2;
    for (size_t i = 0; i < vs_picture_area(difference); i++) {
        if (!((exhibit->due.pixels[i] ^ exhibit->seen.pixels[i]) & exhibit->mask))
            continue;
        const unsigned x = (unsigned)(i % width), y = (unsigned)(i / width);
        for (unsigned row = y - VS_MIN(y, reach); row <= y + reach && row < height; row++)
            for (unsigned at = x - VS_MIN(x, reach); at <= x + reach && at < width; at++)
                vs_picture_row(difference, row)[at] = MAGENTA;
    }
}

static void write_difference(vs_page *page, const vs_exhibit *exhibit)
{
    const size_t wrong = vs_pixels_differing(exhibit->due.pixels, exhibit->seen.pixels,
                                             vs_picture_area(&exhibit->seen), exhibit->mask);
    const unsigned size = mark_size(&exhibit->seen, wrong);
    const char *note = !wrong ? "no pixel is wrong"
                              : vs_arena_printf(page->arena, "%s wrong pixel%s, in magenta%s",
                                                vs_grouped(wrong).text, vs_plural((double)wrong),
                                                size > 1 ? " and enlarged" : "");
    vs_picture difference = {0};
    vs_error err;
    if (vs_picture_difference(&difference, &exhibit->due, &exhibit->seen, exhibit->mask, &err)) {
        enlarge_marks(&difference, exhibit, size);
        write_view(page, "Difference", note, &difference);
    } else {
        page->out->failed = true;
    }
    vs_picture_free(&difference);
}

/* Returns the step between the lines that can be looked into. */
static unsigned write_data(vs_page *page, const vs_exhibit *exhibit)
{
    static const char *const formats[] = {"rgb", "grey", "yuv422"};
    vs_value *description = vs_value_new(page->arena, VS_OBJECT);
    vs_put_count(description, "width", exhibit->seen.width);
    vs_put_count(description, "height", exhibit->seen.height);
    vs_put_count(description, "mask", exhibit->mask);
    vs_put_text(description, "format", "%s", formats[exhibit->seen.format]);
    vs_html_slots(exhibit, description);

    vs_html(page, "<div id=\"pixels\" hidden data-deflated=\"");
    const unsigned step = vs_html_pixels(page, exhibit, description);
    vs_buffer json = {0};
    vs_report_json(&json, description);
    vs_html(page, "\" data-description=\"$\"></div>\n", vs_buffer_text(&json));
    page->out->failed |= json.failed;
    vs_buffer_free(&json);
    return step;
}

void vs_html_exhibit(vs_page *page)
{
    const vs_exhibit *exhibit = page->result->exhibit;
    if (!exhibit)
        return;
    const vs_picture *seen = &exhibit->seen;
    const char *size = vs_arena_printf(page->arena, "%u \u00D7 %u", seen->width, seen->height);
    vs_html(page, "<section id=\"exhibit\"><h2>$</h2><div class=\"card\">", exhibit->title);
    vs_buffer_printf(page->out, "<div class=\"views\" style=\"--shape:%.4f\">\n",
                     (double)seen->width / seen->height);
    bool is_exact = true;
    if (exhibit->sent.pixels)
        is_exact = write_view(page, exhibit->sent_name, size, &exhibit->sent);
    is_exact &= write_view(page, exhibit->seen_name, size, seen);
    if (exhibit->due.pixels)
        write_difference(page, exhibit);
    vs_html(page, "</div>\n");

    const unsigned step = write_data(page, exhibit);
    vs_html(page, "<p class=\"small\" id=\"losses\">");
    if (!is_exact)
        vs_html(page, "These pictures are compressed to keep the page small, but the values of a "
                      "chosen pixel are exact. ");
    if (step > 1)
        vs_html(page,
                "The page holds them for one line in $, and for the first lines with a wrong "
                "pixel.",
                vs_grouped(step).text);
    vs_html(page, "</p></div></section>");
}
