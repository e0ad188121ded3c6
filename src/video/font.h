/* A stroke font of printable ASCII, with every character the same width.
 *
 * Strokes join the points of a grid 5 wide. Rows 0 to 6 hold a capital, rows 2 to 6 a small letter,
 * and rows 7 and 8 its tail. Drawn with one pixel to each point it is a 5 by 7 dot font, and it has
 * the same shapes at any larger size. */
#ifndef VS_VIDEO_FONT_H
#define VS_VIDEO_FONT_H

enum { VS_FONT_COLUMNS = 5, VS_FONT_ROWS = 7, VS_FONT_ADVANCE = 6 };

/* Each point is two digits, column then row, and a space lifts the pen: "0040 2026" is a T. A
 * character that the font lacks gives a question mark. */
const char *vs_font_strokes(char character);

#endif
