/* What clock_skew says of an envelope, beyond the timing of its worst case. */
#pragma once

#include "tcl/binding/call.h"
#include "timing/worst_case.h"

bool put_worst_case(Call *call, Tcl_Obj *dict, const Envelope *envelope, const WorstCase *worst);
