/* What must change in a SPEF file for it to describe an edited design. */
#pragma once

#include "extraction/design_heat.h"
#include "formats/text/splices.h"

typedef struct {
    Splices cuts; /* the nets that are superseded, and their ends of coupling capacitors */
    uint64_t
        *indexes[NAME_OF_PORT + 1]; /* by kind and number: 1 + its index in the name map, or 0 */
} SpefRevision;

static inline SourceFile spef_source(const Design *design)
{
    return (SourceFile){"SPEF", design->parasitics.path, design->parasitics.digest};
}

/* Finds nothing, at no cost, in a design that no ECO has changed. Free `revision` whether or not
 * this succeeds. */
bool spef_revision_find(const Design *design, SpefRevision *revision, WorkSpan span, Error *error);
void spef_revision_free(SpefRevision *revision);

/* Writes the rerouted nets, at a temperature, in the style of the design's SPEF. */
bool spef_append_estimates(const Design *design, const SpefRevision *revision,
                           const Temperature *temperature, Output *output, Factors *factors,
                           WorkSpan span, Error *error);
