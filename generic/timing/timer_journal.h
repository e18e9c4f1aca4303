/* What the timer's two halves share: its changes and their journal, and its updates. */
#pragma once

#include "timing/timer.h"

/* Keeps a pin as it is for an undo, unless the journal has it since the last mark. */
bool timer_save(Timer *timer, int32_t pin, Error *error);
