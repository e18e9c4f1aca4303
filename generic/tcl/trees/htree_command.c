/* clock_tree htree. */
#include "tcl/commands.h"
#include "tcl/physical_values.h"
#include "tcl/trees/buffer_values.h"

static const OptionType trunk_type = CHOICE_TYPE("vertical", "horizontal");

static const Option htree_options[] = {
    {"-die", &box_type, offsetof(HTreePlan, die), NULL, REQUIRED, "the box that the tiles fill"},
    {"-levels", &index_type, offsetof(HTreePlan, levels), NULL, REQUIRED,
     "the number of binary splits, for 2^N sinks at the centres of equal tiles"},
    {"-layers", &layers_type, offsetof(HTreePlan, layers), NULL, REQUIRED,
     "the layer of each level from the trunk down; the last serves all further levels"},
    {"-load", &nonnegative_type, offsetof(HTreePlan, load), "fF", REQUIRED,
     "the capacitance of each sink"},
    {"-driver", &nonnegative_type, offsetof(HTreePlan, driver), "ohm", "0",
     "the output resistance of the driver"},
    {"-trunk", &trunk_type, offsetof(HTreePlan, trunk), NULL, "vertical",
     "the direction of the first wire"},
    OPTION_GROUP(buffering_options, offsetof(HTreePlan, buffering)),
    PROGRESS_OPTION,
    {NULL},
};

static bool run_htree(Call *call, void *arguments)
{
    HTreePlan *plan = arguments;
    plan->progress = call_stage(call, "drawing");
    return call_return_object(call, &tree_class, htree_build(plan, &call->error));
}

const Command htree_subcommand = {
    .name = "htree",
    .summary = "Draws an H-tree, tapped at its centres.",
    .options = htree_options,
    .size = sizeof(HTreePlan),
    .run = run_htree,
    .returns = "a tree, whose sink in column C and row R is named sC_R",
};
