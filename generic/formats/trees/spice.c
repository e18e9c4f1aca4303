/* Node K of the stage behind wire W's buffer is bW_K, and of the root's stage nK. */
#include "formats/trees/spice.h"

#include "base/memory.h"
#include "formats/text/output.h"
#include "timing/stage_network.h"
#include "timing/tree_timing.h"

#define LEAST_RESISTANCE 1e-6 /* ohm; less makes the simulator's matrix singular */
#define LEAST_TIME 1e-3       /* ps, of a ramp or a step */

/* A buffer's timer counts a volt a ps from its input's first crossing. It starts gradually, while
 * the input passes through a window, so that it finds the crossing between two time steps. */
static const char buffer_model[] =
    "* A buffer's ramp passes 50 % `delay` ps after its input; `from` and `to` are 1 for an edge\n"
    "* that rises and -1 for one that falls.\n"
    ".subckt buffer in out params: delay=0 ramp=1 window=1 from=1 to=1\n"
    "Btimer 0 timer I = time <= 0 ? 0 : v(timer) > {ramp} / 4 ? 1 :\n"
    "+ max(0, min(1, 0.5 + {from} * (v(in) - 0.5) / {window}))\n"
    "Ctimer timer 0 1p\n"
    "Rtimer timer 0 1e12\n"
    "Bramp out 0 V = 0.5 + {to} * max(-0.5, min(0.5, (v(timer) - {delay}) / {ramp}))\n"
    ".ends\n";

/* Where a wire ends in the deck. */
typedef struct {
    int32_t driver, node;
    bool falls;
} Terminal;

typedef struct {
    Output *output;
    const Timing *timing;
    StageNetwork stage;
    Terminal *terminals; /* one a wire */
    double ramp;         /* ps, at the root */
    double wave;         /* ps, the sharpest of any stage */
} Deck;

typedef struct {
    char text[32];
} NodeName;

static NodeName node_name(int32_t driver, int32_t node)
{
    NodeName name;
    if (driver == NONE) {
        format_text(name.text, sizeof name.text, "n%d", node);
    } else {
        format_text(name.text, sizeof name.text, "b%d_%d", driver, node);
    }
    return name;
}

static NodeName end_name(const Deck *deck, size_t wire)
{
    return node_name(deck->terminals[wire].driver, deck->terminals[wire].node);
}

static void write_node(Output *output, int32_t driver, int32_t index, const Node *node)
{
    const NodeName own = node_name(driver, index), parent = node_name(driver, node->parent);
    const bool coiled = node->inductance > 0;
    output_format(output, "R%s %s %s%s %.10g\n", own.text, parent.text, own.text, coiled ? "l" : "",
                  larger(node->resistance, LEAST_RESISTANCE));
    if (coiled) {
        output_format(output, "L%s %sl %s %.10g\n", own.text, own.text, own.text,
                      1e-12 * node->inductance);
    }
    if (node->capacitance > 0) {
        output_format(output, "C%s %s 0 %.10g\n", own.text, own.text, 1e-15 * node->capacitance);
    }
}

/* Returns whether its output falls. */
static bool write_buffer(const Deck *deck, int32_t wire)
{
    const StageNetwork *stage = &deck->stage;
    const Gate *gate = tree_gate(stage->tree, (size_t)wire);
    const bool input_falls = deck->terminals[wire].falls, falls = input_falls != gate->inverting;
    const double ramp = larger(stage->network.ramp, LEAST_TIME);
    const double window = ramp / 8 / larger(deck->timing->slew[wire], ramp); /* V */
    output_text(deck->output, "* buffer ");
    output_quoted(deck->output, gate->name, QUOTE_JSON);
    output_format(deck->output,
                  "\nXb%d %s %s buffer params: delay=%.10g ramp=%.10g window=%.4g from=%d to=%d\n",
                  wire, end_name(deck, (size_t)wire).text, node_name(wire, SOURCE_NODE).text,
                  larger(stage->delay, ramp / 2), ramp, window, input_falls ? -1 : 1,
                  falls ? -1 : 1);
    return falls;
}

static bool write_stage(Deck *deck, int32_t driver, Error *error)
{
    const StageNetwork *stage = &deck->stage;
    if (!stage_network_cut(&deck->stage, driver, error)) {
        return false;
    }
    deck->wave = smaller(deck->wave, stage->network.wave);
    bool falls = false;
    if (driver == NONE) {
        deck->ramp = larger(stage->network.ramp, LEAST_TIME);
        output_format(deck->output, "Vclock %s 0 PWL(0 0 %.10g 1)\n",
                      node_name(NONE, SOURCE_NODE).text, 1e-12 * deck->ramp);
    } else {
        falls = write_buffer(deck, driver);
    }
    for (size_t i = DRIVER_NODE; i < stage->network.count && !output_failed(deck->output); i++) {
        write_node(deck->output, driver, (int32_t)i, &stage->network.nodes[i]);
    }
    for (size_t i = 0; i < stage->count; i++) {
        deck->terminals[stage->wires[i]] = (Terminal){driver, stage->network.ends[i], falls};
    }
    return true;
}

/* Our own simulation says how long the run must be, and how fine. */
static void write_analysis(const Deck *deck, double step)
{
    const Timing *timing = deck->timing;
    const Tree *tree = deck->stage.tree;
    /* The trapezoidal rule loses a wave's phase sooner than an edge's shape. */
    double latest = 0, sharpest = deck->wave / 4;
    for (size_t i = 0; i < tree->wire_count; i++) {
        latest = larger(latest, timing->arrival[i]);
        if (tree_sink(tree, i) || tree_gate(tree, i)) {
            sharpest = smaller(sharpest, timing->slew[i]);
        }
    }
    const double stop = deck->ramp + 1.25 * latest;
    /* A buffer of no delay sees its input cross only to within a step. */
    const double coarsest = stop / (tree_gate_instances(tree) ? 4000 : 500);
    step = smaller(given_or(step, clamp(sharpest / 40, stop / 20000, coarsest)), stop / 10);
    output_format(deck->output, ".options noinit\n.tran %.6g %.6g 0 %.6g\n", 1e-12 * step,
                  1e-12 * stop, 1e-12 * step);
}

static void write_measurement(const Deck *deck, size_t wire)
{
    const Tree *tree = deck->stage.tree;
    const int32_t sink = tree->wires[wire].sink;
    const NodeName node = end_name(deck, wire);
    const double delay = tree_sink(tree, wire)->delay;
    output_format(deck->output, "* sink%d is ", sink);
    output_quoted(deck->output, tree_sink_name(tree, wire), QUOTE_JSON);
    output_format(deck->output,
                  "\n.save v(%s)\n.meas tran %s%d trig at=%.10g targ v(%s) val=0.5 cross=1\n",
                  node.text, delay == 0 ? "sink" : "pin", sink, 0.5e-12 * deck->ramp, node.text);
    if (delay != 0) {
        output_format(deck->output, ".meas tran sink%d param='pin%d + (%.10g)'\n", sink, sink,
                      1e-12 * delay);
    }
}

static bool write_deck(Deck *deck, double step, Error *error)
{
    const Tree *tree = deck->stage.tree;
    output_format(deck->output,
                  "* A clock tree of %zu sinks, written by thermoclock; run it with ngspice -b.\n"
                  "* Each sinkN is an arrival in seconds, from the 50 %% point of the clock's "
                  "ramp.\n%s",
                  tree->sinks->count, tree_gate_instances(tree) ? buffer_model : "");
    bool ok = write_stage(deck, NONE, error);
    for (size_t i = 0; ok && i < tree->wire_count && !output_failed(deck->output); i++) {
        ok = !tree_gate(tree, i) || write_stage(deck, (int32_t)i, error);
    }
    if (!ok) {
        return false;
    }
    write_analysis(deck, step);
    for (size_t i = 0; i < tree->wire_count && !output_failed(deck->output); i++) {
        if (tree_sink(tree, i)) {
            write_measurement(deck, i);
        }
    }
    output_text(deck->output, ".end\n");
    return true;
}

static bool check_writable(const Tree *tree, Error *error)
{
    if (tree->extracted) {
        return fail(error, ERROR_USAGE,
                    "an extracted tree's gates are tables, which SPICE cannot run: write the "
                    "design's heated parasitics with `$design write spef`");
    }
    for (size_t i = 0; i < tree->gate_count; i++) {
        if (tree->gates[i].delay < 0) {
            return fail(error, ERROR_VALUE,
                        "gate \"%s\" has a negative delay, which no circuit can have",
                        tree->gates[i].name);
        }
    }
    return true;
}

bool spice_write(const char *path, const Tree *tree, const DeckPlan *plan, Warnings *warnings,
                 Error *error)
{
    const Conditions conditions = everything_at(&plan->temperature);
    const WorkSpan span = plan->analysis.progress;
    const Analysis analysis = {MODEL_TRANSIENT, plan->analysis.slew, plan->analysis.activity,
                               .progress = work_part(span, 0, 0.5)};
    Timing timing = {0};
    Deck deck = {.timing = &timing,
                 .stage = {tree, conditions, .slew = analysis.slew, .fineness = plan->fineness},
                 .wave = INFINITY};
    bool ok = check_writable(tree, error) &&
              tree_time(tree, conditions, &analysis, &timing, warnings, error) &&
              ALLOCATE(deck.terminals, tree->wire_count, error);
    deck.stage.heating = timing.heating;
    deck.output = ok ? output_open_within(path, work_part(span, 0.5, 1), error) : NULL;
    ok = deck.output && output_close(deck.output, write_deck(&deck, plan->step, error), error);
    free(deck.terminals);
    stage_network_free(&deck.stage);
    timing_free(&timing);
    return ok;
}
