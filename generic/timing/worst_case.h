/* The workloads of an envelope under which a tree, built or extracted, has the most skew. The
 * analysis reports the progress. */
#pragma once

#include "thermal/envelope.h"
#include "timing/timing.h"

/* What one block has to do with the skew. */
typedef struct {
    double slope; /* ps/W by which it makes the worst case's latest sink later than its earliest */
    double swing; /* ps: the most that its range can move any sink against another */
} BlockEffect;

typedef struct {
    Temperature temperature; /* its map */
    double *watts;           /* of each block */
    BlockEffect *effects;    /* likewise */
    Range arrivals;          /* ps, timed in full */
    double linear_skew;      /* ps, as the linear model about the envelope's centre gives it */
} WorstCase;

/* It is exact if delay is linear in power. If not, the linear model's worst cases are timed in
 * full, and the model is made again about the worst of them until that brings no worse. Free
 * `worst` whether or not this succeeds. */
bool envelope_worst_case(const Tree *tree, const Envelope *envelope, const Analysis *analysis,
                         WorstCase *worst, Error *error);
void worst_case_free(WorstCase *worst);

/* For constraint generation: appends the maps of 1 to `most` different worst cases to `cases`,
 * which has room for them. The first is envelope_worst_case's; the others are the worst between
 * other parts of the tree. */
bool envelope_worst_maps(const Tree *tree, const Envelope *envelope, const Analysis *analysis,
                         size_t most, Scenarios *cases, Error *error);

/* Whether a tree's arrivals are exactly linear in an envelope's powers. */
bool envelope_is_exact(const Tree *tree, const Envelope *envelope, const Analysis *analysis);
