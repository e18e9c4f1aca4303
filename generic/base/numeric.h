/* Small numerics. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* An optional number that was not supplied is NAN. */
static inline bool given(double value)
{
    return !isnan(value);
}

static inline double given_or(double value, double fallback)
{
    return given(value) ? value : fallback;
}

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return smaller(larger(value, low), high);
}

static inline double square(double value)
{
    return value * value;
}

static inline double blend(double from, double to, double fraction)
{
    return from + (to - from) * fraction;
}

/* The same in ratio, between two positive numbers. */
static inline double blend_geometric(double from, double to, double fraction)
{
    return from * pow(to / from, fraction);
}

typedef struct {
    double low, high;
} Range;

#define EMPTY_RANGE ((Range){INFINITY, -INFINITY})

static inline Range range_with(Range range, double value)
{
    return (Range){smaller(range.low, value), larger(range.high, value)};
}

static inline double range_width(Range range)
{
    return range.high - range.low;
}

static inline double range_centre(Range range)
{
    return (range.low + range.high) / 2;
}

/* Into rising order. */
void sort_numbers(double *values, size_t count);

typedef double Function(double x, void *context);

typedef struct {
    double x, y;
} Sample;

/* The root of `f`, to within `tolerance` in x, between two samples of opposite sign. */
double find_root(Function *f, void *context, Sample a, Sample b, double tolerance);

/* Where a function with one valley is least on `range`, to within `tolerance`. */
double find_minimum(Function *f, void *context, Range range, double tolerance);
