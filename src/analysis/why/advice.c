/* Each fault in the user's terms: what it is, what to do, and how to be sure of it. */
#include "analysis/diagnose.h"

#include <stdlib.h>

static const char *lane_name(vs_arena *arena, vs_lane lane)
{
    const char *link = lane.second ? " of the second link" : "";
    if (lane.is_clock)
        return vs_arena_printf(arena, "the clock pair%s", link);
    return vs_arena_printf(arena, "lane %u%s", lane.number, link);
}

/* ", which on vesa-24 carries G0 R5 R4 R3 R2 R1 R0" */
static const char *lane_load(vs_arena *arena, vs_lane lane, const vs_mapping *mapping)
{
    if (!mapping || lane.is_clock || lane.number >= mapping->lanes)
        return "";
    const char *text = vs_arena_printf(arena, ": on %s it carries", mapping->name);
    for (unsigned slot = 0; slot < VS_SLOTS; slot++)
        if (mapping->slot[lane.number][slot] != VS_SLOT_SPARE)
            text = vs_arena_printf(arena, "%s %s", text,
                                   vs_mapping_slot_name(mapping, lane.number, slot).text);
    return text;
}

static vs_advice lane_advice(vs_arena *arena, const vs_fault *fault, const vs_mapping *mapping)
{
    const char *lane = lane_name(arena, fault->lane),
               *load = lane_load(arena, fault->lane, mapping);
    if (fault->kind == VS_FAULT_INVERT)
        return (vs_advice){
            vs_arena_printf(arena, "P and N are swapped on %s%s", lane, load),
            vs_arena_printf(arena,
                            "swap the two wires of %s, or set the transmitter's polarity bit "
                            "for it",
                            lane),
            vs_arena_printf(arena, "buzz out P of %s from end to end", lane)};
    if (fault->kind == VS_FAULT_OPEN)
        return (vs_advice){
            vs_arena_printf(arena, "nothing arrives on %s%s", lane, load),
            vs_arena_printf(arena,
                            "check the pair of %s at both connectors, and that the driver "
                            "turns that lane on",
                            lane),
            vs_arena_printf(arena, "measure %s at the panel: a driven pair sits near 1.2 V", lane)};
    const char *other = lane_name(arena, fault->other);
    return (vs_advice){
        vs_arena_printf(arena, "%s and %s are crossed", lane, other),
        vs_arena_printf(arena,
                        "exchange the pairs of %s and %s in the cable, or reorder them with "
                        "`data-lanes` if the transmitter can",
                        lane, other),
        vs_arena_printf(arena, "buzz out %s from end to end", lane)};
}

static const char *mapping_effect(const vs_mapping *sent, const vs_mapping *read)
{
    if (vs_mapping_compatible(sent, read))
        return "the colours are right, but their lowest bits are lost";
    if (sent->depth == 6)
        return read->depth == 8
                   ? "each colour lands two bits too low, so the picture is dim and white is dark "
                     "grey"
                   : "each colour lands four bits too low, so the picture is nearly black";
    if (read->depth == 6)
        return "the top bits of each colour are lost, so ramps repeat and photographs are blotchy";
    return "each colour's bits land in the wrong places, so ramps break up and photographs are "
           "blotchy";
}

static vs_advice mapping_advice(vs_arena *arena, const vs_fault *fault)
{
    const vs_mapping *sent = fault->sent, *read = fault->read;
    return (vs_advice){
        vs_arena_printf(arena, "the transmitter sends %s and the panel reads %s: %s", sent->name,
                        read->name, mapping_effect(sent, read)),
        vs_arena_printf(arena,
                        "set data-mapping = \"%s\"; in the panel's device tree node, or set "
                        "the transmitter's format strap or register to match%s",
                        read->name,
                        sent->lanes == read->lanes ? ", or flip the panel's VESA/JEIDA select pin"
                                                   : ""),
        vs_arena_printf(arena, "count the data pairs: %u driven, and %u in the panel's datasheet",
                        sent->lanes, read->lanes)};
}

static vs_advice pin_advice(vs_arena *arena, const vs_fault *fault)
{
    const char *pin = vs_arena_copy(arena, vs_input_pin_name(fault->pin).text);
    if (fault->kind == VS_FAULT_STUCK)
        return (vs_advice){
            vs_arena_printf(arena, "the transmitter's input %s is stuck %s", pin,
                            fault->count ? "high" : "low"),
            vs_arena_printf(arena,
                            "check the trace of %s for a break or a short, and its pin "
                            "multiplexing in the source",
                            pin),
            vs_arena_printf(arena, "show black, then white, and measure %s: it should follow",
                            pin)};
    return (vs_advice){
        vs_arena_printf(arena, "%s arrives one pixel clock late, %s", pin,
                        fault->pin.control ? "so it is out of step with the colours"
                                           : "which draws thin lines where a ramp turns it over"),
        vs_arena_printf(arena,
                        "try the other clock edge (the transmitter's R_FB strap, or "
                        "`pixelclk-active`); in an FPGA, give %s as many registers as the "
                        "other signals",
                        pin),
        "change the clock edge: a late input moves or heals"};
}

static vs_advice noise_advice(vs_arena *arena, const vs_fault *fault)
{
    if (fault->kind == VS_FAULT_BER)
        return (vs_advice){
            vs_arena_printf(arena, "sparkles: about %.2g of the bits arrive wrong, at random",
                            fault->amount),
            "look for a missing 100 ohm termination, a long or skewed cable and a noisy PLL "
            "supply; "
            "`vserdes eye` gives the cable's margin",
            "lower the pixel clock: the sparkles should thin out"};
    const char *when =
        vs_arena_printf(arena, "from %s to %s into the frame", vs_si(fault->from_s, "s").text,
                        vs_si(fault->to_s, "s").text);
    if (fault->kind == VS_FAULT_BURST)
        return (vs_advice){vs_arena_printf(arena, "noise drowned the link %s", when),
                           "look for what switches at such times, such as a backlight or a motor, "
                           "and check the cable's shield and ground",
                           "turn the neighbouring loads off"};
    return (vs_advice){
        vs_arena_printf(arena, "no picture arrived %s", when),
        "check the connectors and the panel's supply, and that the clock never stops",
        "flex the cable, and watch the receiver's lock pin"};
}

vs_advice vs_fault_advice(vs_arena *arena, const vs_fault *fault, const vs_mapping *mapping)
{
    switch (fault->kind) {
    case VS_FAULT_INVERT:
    case VS_FAULT_OPEN:
    case VS_FAULT_SWAP:
        return lane_advice(arena, fault, mapping);
    case VS_FAULT_MAPPING:
        return mapping_advice(arena, fault);
    case VS_FAULT_STUCK:
    case VS_FAULT_LATE:
        return pin_advice(arena, fault);
    case VS_FAULT_BER:
    case VS_FAULT_BURST:
    case VS_FAULT_UNPLUG:
        return noise_advice(arena, fault);
    case VS_FAULT_SLIP:
        return (vs_advice){
            vs_arena_printf(arena, "the receiver's words begin %d bit%s %s", abs((int)fault->count),
                            abs((int)fault->count) == 1 ? "" : "s",
                            fault->count < 0 ? "early" : "late"),
            "make the clock lane send 1100011 in step with the data, so that a word starts two "
            "bits "
            "after its rising edge; then check the clock pair's length against the others",
            "capture the clock and one lane, and run `vserdes decode`"};
    case VS_FAULT_MIRROR:
        return (vs_advice){"the seven bits of each lane are sent in reverse order",
                           "add or remove `data-mirror;` in the panel's device tree node; in an "
                           "FPGA, shift each word out from its other end",
                           "toggle `data-mirror`"};
    case VS_FAULT_SWAP_LINKS:
        return (vs_advice){
            "the links of odd and even pixels are crossed, so upright edges are frayed",
            "exchange `dual-lvds-odd-pixels` and `dual-lvds-even-pixels` on the "
            "panel's ports, or the two links in the cable",
            "buzz out the first link's clock pair: it must reach the odd link"};
    case VS_FAULT_SWAP_RB:
        return (vs_advice){"red and blue are crossed",
                           "change the source between RGB and BGR (its bus format, or the "
                           "framebuffer's), or exchange the red and blue inputs of the transmitter",
                           "show pure red, and measure the transmitter's top red input"};
    default:
        return (vs_advice){
            vs_arena_printf(arena, "the link has the fault %s", vs_fault_spell(fault).text),
            "`vserdes send` with this --fault shows what it does",
            "compare its picture with the panel's"};
    }
}
