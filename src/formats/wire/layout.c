#include "formats/wire/layout.h"

#include <stdio.h>

vs_wire_list vs_wire_list_of(unsigned links, unsigned lanes, bool has_clock)
{
    if (!has_clock)
        return (vs_wire_list){links == 1 && lanes == 1, {VS_SERIAL_LANE}, {"serial"}};

    vs_wire_list list = {0};
    for (unsigned link = 0; links <= 2 && lanes < VS_LINK_LANES && link < links; link++) {
        const char *suffix = link > 0 ? "_b" : "";
        for (unsigned lane = 0; lane <= lanes; lane++) {
            char *name = list.name[list.count];
            if (lane == VS_CLOCK_LANE)
                snprintf(name, sizeof list.name[0], "clk%s", suffix);
            else
                snprintf(name, sizeof list.name[0], "d%c%s", (char)('0' + lane - VS_DATA_LANE),
                         suffix);
            list.lane[list.count++] = link * VS_LINK_LANES + lane;
        }
    }
    return list;
}
