#include <stdlib.h>

#include "support.h"
#include "timing/self_heating.h"
#include "wire/presets.h"

enum { WIRES = 60 };

static const Analysis step_clock = {MODEL_ELMORE, 0, {50, 2}};

/* An extracted tree with stubs, vias and ideal gates, whose last wire ends on its one sink. */
static Tree *random_extracted_tree(Random *random, double *capacitance)
{
    Error error;
    Layer layer;
    SinkSet *sinks = sinks_create(&error);
    Tree *tree = tree_create(sinks, &error);
    tree->extracted = true;
    const Gate gate = {"buffer", .capacitance = 2, .delay = 10, .tref = 25};
    assert_ok(layer_preset("cu65", &layer, &error) && layer_complete(&layer, &error) &&
                  tree_add_layer(tree, &layer, &error) && tree_add_gate(tree, &gate, &error),
              error);
    *capacitance = 0;
    for (size_t i = 0; i < WIRES; i++) {
        const bool last = i + 1 == WIRES, gated = !last && random_below(random, 8) == 0;
        const Wire wire = {i ? (int32_t)random_below(random, i) : NONE, .sink = last ? 0 : NONE,
                           .gate = gated ? 0 : NONE};
        const Point from = i ? tree_end(tree, (size_t)wire.parent) : (Point){500, 500};
        const double run = random_below(random, 3) ? random_between(random, -40, 40) : 0;
        const Point ends[] = {from, {from.x + run, from.y}};
        const Parasitic parasitic = {random_between(random, 1, 30), random_between(random, 0, 9),
                                     NONE, NONE};
        assert_ok(tree_add_wire(tree, wire, (Path){ends, 2}, &parasitic, &error), error);
        assert_ok(!last || sinks_add(sinks, "pin", (Sink){ends[1]}, &error), error);
        *capacitance += parasitic.capacitance + (gated ? gate.capacitance : 0);
    }
    assert_ok(tree_finish(tree, &error), error);
    sinks_release(sinks);
    return tree;
}

/* With ideal drivers, a step leaves C V^2 f in the wires whatever their resistance. */
START_TEST(extracted_trees_conserve_energy)
{
    Random random = {1};
    Error error;
    ThermalMap *map = map_create((Box){0, 0, 1000, 1000}, 40, 40, &error);
    for (size_t i = 0; i < 40 * 40; i++) {
        map->celsius[i] = random_between(&random, 40, 110);
    }
    assert_ok(map_finish(map, &error), error);
    const Temperature die = {TEMPERATURE_MAP, .map = map};
    for (int trial = 0; trial < 30; trial++) {
        double capacitance, load[WIRES];
        Resistance added[WIRES];
        WireStress stress[WIRES];
        Tree *tree = random_extracted_tree(&random, &capacitance);
        TreeHeat heat = {added, stress};
        tree_loads(tree, load);
        assert_ok(
            tree_solve_heat(tree, everything_at(&die), &step_clock, load, &heat, NULL, &error),
            error);
        ck_assert_double_eq_tol(heat.generated / (1e-9 * capacitance * 4 * 50), 1, 1e-7);
        ck_assert_double_eq_tol(heat.to_die / heat.generated, 1, 1e-7);

        /* The same heat, from each wire's reported current and resistance. */
        double joule = 0;
        for (size_t i = 0; i < WIRES; i++) {
            joule += 1e-6 * square(stress[i].rms) *
                     (wire_resistance(tree, i, &die).total + added[i].total);
        }
        ck_assert_double_eq_tol(joule / heat.generated, 1, 1e-7);
        tree_release(tree);
    }
    map_release(map);
}
END_TEST

SUITE(self_heating, extracted_trees_conserve_energy)
