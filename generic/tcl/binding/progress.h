/* -progress: a script that hears how far a call's work has come, and may cancel it. */
#pragma once

#include "tcl/binding/options.h"

extern const Option progress_options[];

/* A row for any option table. It fills no field: it makes `call->work` report to the script. */
#define PROGRESS_OPTION OPTION_GROUP(progress_options, 0)

/* One stage of the call's work. */
static inline WorkSpan call_stage(const Call *call, const char *stage)
{
    return work_stage(&call->work, stage);
}
