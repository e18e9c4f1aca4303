#include <stdlib.h>

#include "eco/eco.h"

void eco_free(Eco *eco)
{
    if (eco) {
        design_free(eco->design);
        free(eco);
    }
}
