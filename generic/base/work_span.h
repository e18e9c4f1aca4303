/* A share of one stage of long work. An inner loop reports its own progress through a span, and the
 * fraction of the whole stage only rises. */
#pragma once

#include "base/numeric.h"
#include "base/work.h"

/* A zeroed WorkSpan reports to no one. */
typedef struct {
    const Work *work;
    const char *stage; /* NULL: the work is only checked, which any thread may do */
    double from, to;   /* fractions of the stage */
} WorkSpan;

static inline WorkSpan work_stage(const Work *work, const char *stage)
{
    return (WorkSpan){work, stage, 0, 1};
}

/* A span that can be stopped and reports nothing. */
static inline WorkSpan work_quietly(const Work *work)
{
    return work_stage(work, NULL);
}

static inline double work_fraction(WorkSpan span, double fraction)
{
    return smaller(blend(span.from, span.to, fraction), span.to);
}

/* The part of a span between two fractions of it. */
static inline WorkSpan work_part(WorkSpan span, double from, double to)
{
    return (WorkSpan){span.work, span.stage, work_fraction(span, from), work_fraction(span, to)};
}

/* The part for one of `count` equal steps. A count of 0 stands for one. */
static inline WorkSpan work_share(WorkSpan span, size_t step, size_t count)
{
    const double steps = larger((double)count, 1);
    return work_part(span, (double)step / steps, (double)(step + 1) / steps);
}

/* The part for one of an unknown number of steps. Half of the span goes to the `usual` first. */
static inline WorkSpan work_open_part(WorkSpan span, size_t step, size_t usual)
{
    return work_part(span, (double)step / (double)(step + usual),
                     (double)(step + 1) / (double)(step + 1 + usual));
}

/* Reports that a fraction of the span is done; false if the work must stop. */
static inline bool work_reach(WorkSpan span, double fraction, Error *error)
{
    return !span.work || work_report(span.work, span.stage, work_fraction(span, fraction), error);
}

/* Reports once in `period` steps of a loop, starting with the first; false if the work must stop.
 */
static inline bool work_step(WorkSpan span, size_t step, size_t steps, size_t period, Error *error)
{
    return step % period != 0 || work_reach(span, (double)step / (double)steps, error);
}

/* The same for a loop whose length is unknown, such as one over a file's lines. */
static inline bool work_open_step(WorkSpan span, size_t step, size_t period, Error *error)
{
    enum { USUAL_REPORTS = 16 };
    return work_step(span, step, step + USUAL_REPORTS * period, period, error);
}
