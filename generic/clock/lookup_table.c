#include "clock/lookup_table.h"

static bool rises(const double *values, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (!(values[i] > values[i - 1])) {
            return false;
        }
    }
    return count > 0;
}

bool table_is_ordered(const GateTable *table)
{
    return rises(table->slews, table->slew_count) && rises(table->loads, table->load_count);
}
