/* Waiting on a pipe or a device without becoming deaf to the host. */
#pragma once

#include <poll.h>

#include "base/work.h"

/* Waits a moment for POLLIN or POLLOUT; false if the work must stop. */
static inline bool descriptor_wait(int descriptor, short event, const Work *work, Error *error)
{
    enum { PAUSE = 10 }; /* ms */
    poll(&(struct pollfd){descriptor, event}, 1, PAUSE);
    return work_check(work, error);
}
