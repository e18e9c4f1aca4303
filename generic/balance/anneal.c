/* Simulated annealing, in several chains. After each epoch the worse chains give way to copies of
 * the better ones, which early on try another grouping of the subtrees. */
#include "balance/anneal.h"

#include <string.h>

#include "balance/trunk_swings.h"
#include "base/memory.h"
#include "base/random.h"

enum { CHAINS = 8, SURVIVORS = CHAINS / 2, EPOCHS = 40, MOVES_A_FOCUS = 16 };

/* A route takes as long to judge as it has corners. So that long snakes do not make a search
 * endless, an epoch ends early once they have cost this many corners for each of its moves. */
enum { SNAKE_CORNERS_A_MOVE = 16 };

/* What holds through one epoch. Energies are fractions of the skew at the start. */
typedef struct {
    double temperature; /* the rise in energy that is accepted one time in e */
    double stiffness;   /* of the penalty for wire past the limit */
    double softness;    /* of maxima */
    int squarings;      /* likewise, with swings */
    size_t moves;
} Epoch;

typedef struct {
    TrunkContext context;
    Trunk *trunk;
    Trunk *saved; /* the same, except during a move */
    Random random;
    double energy;
    size_t snake_corners; /* judged in this epoch */
    int worst_leaves[2];  /* with swings, as they were a few moves ago */
    bool regroup;         /* at the start of the next epoch */
} Chain;

typedef struct {
    const AnnealPlan *plan;
    size_t scenarios, bytes;
    double skew_scale; /* ps */
    Epoch epoch;
    Chain chains[CHAINS];
} Annealer;

static double energy_of(const Annealer *annealer, Chain *chain)
{
    const double skew = trunk_skew(&chain->context, chain->trunk);
    const double over =
        (trunk_length(&chain->context, chain->trunk) - annealer->plan->most_length) /
        annealer->plan->budget;
    const double overload = chain->context.swings ? chain->trunk->nodes[0].overload : 0;
    /* Wire always costs a little, so that none is spent for nothing. */
    return (skew + overload) / annealer->skew_scale + 0.005 * over +
           annealer->epoch.stiffness * square(larger(over, 0)) + chain->trunk->nodes[0].faults +
           0.01 * chain->trunk->nodes[0].overlaps;
}

/* A walk down from the root that may stop at each step, so that high nodes are chosen most. */
static int choose_node(Chain *chain, double descent)
{
    const TrunkNode *nodes = chain->trunk->nodes;
    int node = 0;
    while (random_between(&chain->random, 0, 1) < descent) {
        const int child =
            nodes[node]
                .children[nodes[node].kind == TRUNK_TAP ? random_below(&chain->random, 2) : 0];
        if (nodes[child].kind == TRUNK_LEAF) {
            break;
        }
        node = child;
    }
    return node;
}

/* With swings, some moves go to a node above one of the two worst leaves, however deep it lies. */
static int choose_moved(Chain *chain)
{
    if (!chain->context.swings || random_between(&chain->random, 0, 1) > 0.6) {
        return choose_node(chain, 0.75);
    }
    const TrunkNode *nodes = chain->trunk->nodes;
    int chosen = 0, node = chain->worst_leaves[random_below(&chain->random, 2)];
    for (size_t seen = 1; (node = nodes[node].parent) != NONE; seen++) {
        chosen = random_below(&chain->random, seen) == 0 ? node : chosen;
    }
    return chosen;
}

/* Between -1 and 1, small as often as large. */
static double random_step(Random *random)
{
    const double size = random_between(random, -1, 1);
    return size / (double)(1U << random_below(random, 7));
}

static void shift_bends(Bend *bends, size_t first, size_t last, Bend by)
{
    for (size_t i = first; i <= last; i += 2) {
        bends[i].fraction = clamp(bends[i].fraction + by.fraction, 0, 1);
        bends[i].offset += by.offset;
    }
}

static void reshape(const Annealer *annealer, Random *random, TrunkNode *node)
{
    Bend *bends = node->bends;
    const double reach = annealer->plan->budget * random_step(random);
    if (node->kind == TRUNK_BUFFER) {
        bends[random_below(random, 2)].offset += reach;
        return;
    }
    const size_t first = random_below(random, BENDS);
    const size_t last = first + 2 * random_below(random, (BENDS + 1 - first) / 2);
    switch (random_below(random, 8)) {
    case 0:
        shift_bends(bends, first % 2, BENDS - 1, (Bend){random_step(random), 0});
        break;
    case 1:
        bends[first].offset = 0;
        break;
    case 2:
        bends[first] = bends[first >= 2 ? first - 2 : first + 2];
        break;
    case 3:
    case 4:
        shift_bends(bends, first, last, (Bend){0, reach});
        break;
    default:
        shift_bends(bends, first, last, (Bend){random_step(random), 0});
    }
}

/* Copies a node and all above it. */
static void copy_line(Trunk *to, Trunk *from, int node)
{
    for (; node != NONE; node = from->nodes[node].parent) {
        to->nodes[node] = from->nodes[node];
        memcpy(trunk_spread(to, node), trunk_spread(from, node), to->stride * sizeof *to->spreads);
    }
}

static bool try_move(const Annealer *annealer, Chain *chain, Error *error)
{
    Trunk *trunk = chain->trunk;
    const int moved = choose_moved(chain);
    /* A change in a route moves its tap, which another change, there or above, may make up for. */
    int node = moved;
    do {
        reshape(annealer, &chain->random, &trunk->nodes[node]);
        if (trunk->nodes[node].parent != NONE && random_below(&chain->random, 2)) {
            node = trunk->nodes[node].parent;
        }
    } while (random_below(&chain->random, 3) == 0);

    for (node = moved; node != NONE; node = trunk->nodes[node].parent) {
        if (!trunk_update(&chain->context, trunk, node, error)) {
            return false;
        }
        const size_t corners = chain->context.tapper.route.count;
        chain->snake_corners += corners > MAX_PLAIN_CORNERS ? corners - MAX_PLAIN_CORNERS : 0;
        if (trunk->nodes[node].faults > chain->saved->nodes[node].faults) {
            copy_line(trunk, chain->saved, moved);
            return true;
        }
    }
    const double energy = energy_of(annealer, chain);
    if (energy - chain->energy <
        -annealer->epoch.temperature * log(random_between(&chain->random, 1e-300, 1))) {
        chain->energy = energy;
        copy_line(chain->saved, trunk, moved);
    } else {
        copy_line(trunk, chain->saved, moved);
    }
    return true;
}

static void clear_bends(TrunkNode *node)
{
    for (size_t i = 0; i < BENDS; i++) {
        node->bends[i] = (Bend){0.5, 0};
    }
    node->present = 0.5;
}

/* Exchanges a grandchild of some tap with its uncle, or with a cousin. */
static void regroup(Chain *chain)
{
    TrunkNode *nodes = chain->trunk->nodes;
    Random *random = &chain->random;
    const int top = choose_node(chain, 0.55);
    const size_t side = random_below(random, 2);
    if (nodes[top].kind != TRUNK_TAP || nodes[nodes[top].children[side]].kind != TRUNK_TAP) {
        return;
    }
    const int near = nodes[top].children[side], uncle = nodes[top].children[!side];
    const int far = nodes[uncle].kind == TRUNK_TAP && random_below(random, 2) ? uncle : top;
    int *one = &nodes[near].children[random_below(random, 2)];
    int *other = &nodes[far].children[far == top ? !side : random_below(random, 2)];
    const int swapped = *one;
    *one = *other;
    *other = swapped;
    nodes[*one].parent = near;
    nodes[*other].parent = far;
    clear_bends(&nodes[top]);
    clear_bends(&nodes[near]);
    clear_bends(&nodes[far]);
}

static bool run_epoch(size_t index, void *context, Error *error)
{
    Annealer *annealer = context;
    Chain *chain = &annealer->chains[index];
    for (size_t n = chain->regroup ? 1 + random_below(&chain->random, 2) : 0; n > 0; n--) {
        regroup(chain);
    }
    chain->context.softness = annealer->epoch.softness * annealer->skew_scale;
    chain->context.squarings = annealer->epoch.squarings;
    if (!trunk_update_all(&chain->context, chain->trunk, error)) {
        return false;
    }
    memcpy(chain->saved, chain->trunk, annealer->bytes);
    chain->energy = energy_of(annealer, chain);
    chain->snake_corners = 0;
    const size_t moves = annealer->epoch.moves;
    for (size_t move = 0; move < moves && chain->snake_corners < SNAKE_CORNERS_A_MOVE * moves;
         move++) {
        if (chain->context.swings && move % MOVES_A_FOCUS == 0) {
            trunk_worst_leaves(&chain->context, chain->trunk, chain->worst_leaves);
        }
        if (!try_move(annealer, chain, error)) {
            return false;
        }
    }
    return true;
}

static double geometric(double first, double last, double progress)
{
    return first * pow(last / first, progress);
}

static Epoch epoch_at(const Annealer *annealer, double progress)
{
    /* What a move costs, so that a search takes about as long for any number of scenarios,
     * and for any outline that routes must find their way around. */
    const double scenarios = (double)annealer->scenarios;
    const double corners = (double)annealer->chains[0].context.tapper.keepouts->outline.count;
    const bool swings = annealer->chains[0].context.swings != NULL;
    const double cost =
        (swings ? 2.5 : 1 + scenarios / 2 + pow(scenarios, 3) / 2000) + square(corners) / 100;
    return (Epoch){
        .temperature = geometric(swings ? 0.02 : 0.01, 5e-5, progress),
        .stiffness = geometric(0.1, 100, progress),
        .softness = geometric(0.1, 0.003, progress),
        .squarings = (int)blend(3, 7.9, progress),
        .moves = (size_t)(annealer->plan->labour * 2000 / cost) + 1,
    };
}

static void rank_chains(Annealer *annealer, Chain **ranked)
{
    for (size_t i = 0; i < CHAINS; i++) {
        size_t place = i;
        for (; place > 0 && ranked[place - 1]->energy > annealer->chains[i].energy; place--) {
            ranked[place] = ranked[place - 1];
        }
        ranked[place] = &annealer->chains[i];
    }
}

static bool anneal(Annealer *annealer, Trunk *best, const Work *work, Error *error)
{
    Chain *ranked[CHAINS];
    const size_t first = annealer->plan->polish_only ? 3 * EPOCHS / 4 : 0;
    for (size_t epoch = first; epoch < EPOCHS; epoch++) {
        const double progress = (double)epoch / (EPOCHS - 1);
        annealer->epoch = epoch_at(annealer, progress);
        if (!work_report(work, "routes", (double)(epoch - first) / (double)(EPOCHS - first),
                         error) ||
            !work_in_parallel(work, CHAINS, run_epoch, annealer, error)) {
            return false;
        }
        rank_chains(annealer, ranked);
        for (size_t i = 0; i < CHAINS; i++) {
            ranked[i]->regroup = i >= SURVIVORS && annealer->plan->may_regroup && progress < 0.5;
            if (i >= SURVIVORS) {
                memcpy(ranked[i]->trunk, ranked[i - SURVIVORS]->trunk, annealer->bytes);
            }
        }
    }
    memcpy(best, ranked[0]->trunk, annealer->bytes);
    return true;
}

bool trunk_anneal(const TrunkContext *context, Trunk *trunk, const AnnealPlan *plan,
                  const Work *work, Error *error)
{
    const size_t scenarios = context->tapper.scenarios.count;
    Annealer annealer = {plan, scenarios, trunk_bytes(trunk), trunk_skew(context, trunk)};
    if (trunk->nodes[0].kind == TRUNK_LEAF || !(annealer.skew_scale > 0)) {
        return true;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < CHAINS; i++) {
        Chain *chain = &annealer.chains[i];
        *chain = (Chain){*context, .random = {i}};
        Tapper *tapper = &chain->context.tapper;
        tapper->route = tapper->direct = tapper->comb = (Polyline){0};
        tapper->precision = 1e-5;
        chain->trunk = duplicate(trunk, 1, annealer.bytes, error);
        chain->saved = duplicate(trunk, 1, annealer.bytes, error);
        ok = chain->trunk && chain->saved;
    }
    ok = ok && anneal(&annealer, trunk, work, error);
    for (size_t i = 0; i < CHAINS; i++) {
        tapper_free(&annealer.chains[i].context.tapper);
        free(annealer.chains[i].trunk);
        free(annealer.chains[i].saved);
    }
    return ok;
}
