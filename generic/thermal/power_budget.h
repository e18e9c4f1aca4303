/* The powers within an envelope that make a linear quantity greatest: a fractional knapsack. */
#pragma once

#include "thermal/envelope.h"

typedef struct {
    double gain;
    size_t block;
} Claim;

/* The greatest gain first. */
void claims_sort(Claim *claims, size_t count);

/* It serves one thread at a time. */
typedef struct {
    const Envelope *envelope;
    double *gains; /* of the quantity, for a W in each block; the caller fills them in */
    Claim *claims; /* workspace */
} PowerBudget;

/* Free the budget whether or not this succeeds. */
bool power_budget_start(PowerBudget *budget, const Envelope *envelope, Error *error);
void power_budget_free(PowerBudget *budget);

/* The most by which the quantity can pass its value at the lows. Unless it is NULL, `watts`
 * receives the powers that give that. */
double power_budget_spend(const PowerBudget *budget, double *watts);
