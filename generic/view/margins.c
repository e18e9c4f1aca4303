/* The heading above the tree, and the legend below it. */
#include "view/picture.h"

enum { SMALL = 11, GAP = 24 };

static void add_panel(Scene *scene, Box box)
{
    scene_add(scene, (Shape){SHAPE_PANEL, {box.x0, box.y0}, {box.x1, box.y1}, .colour = PAPER});
}

/* Covers whatever of the tree has strayed over the frame. */
static void draw_mat(Scene *scene)
{
    const Box frame = scene->frame;
    add_panel(scene, (Box){0, 0, scene->width, frame.y0});
    add_panel(scene, (Box){0, frame.y1, scene->width, scene->height});
    add_panel(scene, (Box){0, 0, frame.x0, scene->height});
    add_panel(scene, (Box){frame.x1, 0, scene->width, scene->height});
}

static void draw_heading(Scene *scene, const Snapshot *snapshot, const char *title)
{
    const Range arrivals = snapshot->skew.arrivals;
    const double left = scene->frame.x0, right = scene->frame.x1;
    const double skew = range_width(arrivals);
    scene_label(scene, (Label){{left, 15}, ANCHOR_START, 12, FAINT_INK}, "%s", title ? title : "");
    scene_label(scene, (Label){{left, 40}, ANCHOR_START, 24, INK, true}, "%.*f ps skew",
                skew < 10 ? 2 : 1, skew);
    if (right - left > 440) {
        const size_t sinks = snapshot->tree->sinks->count;
        const double thermal = range_width(snapshot_range(snapshot, MEASURE_HEAT));
        scene_label(scene, (Label){{right, 31}, ANCHOR_END, SMALL, FAINT_INK},
                    "thermal skew %.*f ps, latency %.1f ps", thermal < 10 ? 2 : 1, thermal,
                    arrivals.high);
        scene_label(scene, (Label){{right, 47}, ANCHOR_END, SMALL, FAINT_INK},
                    "%zu sink%s, %.2f mm of wire", sinks, sinks == 1 ? "" : "s",
                    snapshot->tree->length / 1000);
    }
}

static void add_caption(Scene *scene, Point at, const char *text)
{
    scene_label(scene, (Label){at, ANCHOR_START, SMALL, FAINT_INK}, "%s", text);
}

/* A bar of colours, with round values beneath it. */
static void draw_scale(Scene *scene, ColourScale scale, Range values, Range across,
                       const char *caption)
{
    const double top = scene->frame.y1 + 24;
    add_caption(scene, (Point){across.low, top - 10}, caption);
    scene_add(scene,
              (Shape){SHAPE_SCALE, {across.low, top}, {across.high, top + 9}, 2, .scale = scale});
    const double step = round_step(range_width(values) * smaller(90 / range_width(across), 1));
    const double first = ceil(values.low / step);
    for (int i = 0; i < 32 && (first + i) * step <= values.high; i++) {
        const double value = (first + i) * step + 0.0; /* no -0 */
        const double x = blend(across.low, across.high, (value - values.low) / range_width(values));
        const double tick = floor(x) + 0.5;
        scene_add(scene, (Shape){SHAPE_LINE, {tick, top + 10.5}, {tick, top + 11.5}, 1, FAINT_INK});
        scene_label(scene, (Label){{x, top + 21}, ANCHOR_MIDDLE, SMALL, INK}, "%g", value);
    }
}

static void draw_heat_scale(Scene *scene, Range celsius, Range across)
{
    if (range_width(celsius) > 1e-3) {
        draw_scale(scene, scene->backdrop.scale, celsius, across, "Temperature (\u00b0C)");
        return;
    }
    const Label style = {{across.low, scene->frame.y1 + 14}, ANCHOR_START, SMALL, FAINT_INK};
    if (celsius.low <= celsius.high) {
        scene_label(scene, style, "%g \u00b0C everywhere", celsius.low);
    } else {
        scene_label(scene, style, "No temperature given");
    }
}

static void draw_sink_scale(Scene *scene, const Snapshot *snapshot, const Framing *framing,
                            Range across)
{
    const bool heat = framing->colouring == MEASURE_HEAT;
    const double middle = heat ? range_centre(snapshot_range(snapshot, MEASURE_HEAT)) : 0;
    draw_scale(scene, SCALE_ARRIVAL,
               (Range){middle - framing->span / 2, middle + framing->span / 2}, across,
               heat ? "Delay that heat adds (ps)" : "Arrival, early to late (ps)");
}

static void draw_ruler(Scene *scene, double y)
{
    const double length = round_step(70 / scene->projection.zoom);
    const double right = scene->frame.x1 - 1, left = right - length * scene->projection.zoom;
    scene_add(scene, (Shape){SHAPE_LINE, {left, y}, {right, y}, 2, FAINT_INK});
    scene_label(scene, (Label){{left - 7, y}, ANCHOR_END, SMALL, FAINT_INK}, "%g %s",
                length < 1000 ? length : length / 1000, length < 1000 ? "\u00b5m" : "mm");
}

static void draw_key(Scene *scene, const Tree *tree, const Framing *framing, double y)
{
    const bool layout = framing->plot == PLOT_LAYOUT, built = layout && !tree->extracted;
    const bool changed = layout && framing->change_count > 0;
    const struct {
        bool shown;
        Shape sample;
        const char *name;
        double width;
    } entries[] = {
        {layout && !changed, {SHAPE_RING, .size = 4, .colour = INK}, "source", 68},
        {true, {SHAPE_DISC, .size = 4, .colour = INK}, "sink", 54},
        {tree->gate_count > 0, {SHAPE_TRIANGLE, .size = 6, .colour = GATE_INK}, "buffer", 66},
        {built, {SHAPE_DIAMOND, .size = 5, .colour = INK}, "tap", 50},
        {built, {SHAPE_LINE, .size = 3, .colour = ACCENT}, "shift from centre", 124},
        {changed, {SHAPE_DIAMOND, .size = 5, .colour = change_colour(MARK_ADD)}, "added", 62},
        {changed, {SHAPE_DIAMOND, .size = 5, .colour = change_colour(MARK_REMOVE)}, "removed", 78},
        {changed, {SHAPE_DIAMOND, .size = 5, .colour = change_colour(MARK_MOVE)}, "changed", 76},
    };
    double x = scene->frame.x0 + 5;
    for (size_t i = 0; i < sizeof entries / sizeof *entries; i++) {
        if (entries[i].shown && x + entries[i].width < scene->frame.x1 - 100) {
            Shape sample = entries[i].sample;
            sample.at = (Point){sample.kind == SHAPE_LINE ? x - 4 : x, y};
            sample.to = (Point){x + 4, y};
            scene_add(scene, sample);
            add_caption(scene, (Point){x + 11, y}, entries[i].name);
            x += entries[i].width;
        }
    }
}

void draw_margins(Scene *scene, const Snapshot *snapshot, const Framing *framing)
{
    const Box frame = scene->frame;
    const double bar = smaller((frame.x1 - frame.x0 - GAP) / 2, 320);
    draw_mat(scene);
    draw_heading(scene, snapshot, framing->title);
    if (framing->plot == PLOT_LAYOUT) {
        draw_heat_scale(scene, framing->temperatures, (Range){frame.x0, frame.x0 + bar});
        draw_ruler(scene, frame.y1 + 68);
    }
    draw_sink_scale(scene, snapshot, framing, (Range){frame.x1 - bar, frame.x1});
    draw_key(scene, snapshot->tree, framing, frame.y1 + 68);
}
