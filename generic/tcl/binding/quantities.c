/* A usual range is wide enough for every real process, from board-like top metal to 2 nm pins, and
 * as narrow as that allows. A possible range refuses only what no limiting case would ask for. */
#include "tcl/binding/quantities.h"

#include <string.h>

#include "base/memory.h"
#include "tcl/binding/doubts.h"

#define DBU "in nm or database units"

const Quantity any_quantity = {"", {0, INFINITY}};
const Quantity load_quantity = {"in fF", {0.1, 1e6}, "in F or pF", "in aF", {1e-10}};
const Quantity total_load_quantity = {"in fF", {10, 1e11}, "in F, nF or pF", NULL, {1e-10}};
const Quantity delay_quantity = {"in ps", {0.5, 1e6}, "in s or ns"};
const Quantity position_quantity = {"in um", {0, 1e6}, NULL, DBU};
const Quantity extent_quantity = {"in um", {1, 3e5}, "in m or mm", DBU};
const Quantity length_quantity = {"in um", {0.1, 3e5}, "in m or mm", DBU};
const Quantity film_quantity = {"in um", {0.003, 100}, "in m or mm", "in nm"};
const Quantity conductivity_quantity = {"in W/(m K)", {0.01, 5000}, "per um"};
const Quantity celsius_quantity = {"in C", {0, 250}, NULL, "in kelvin", .is_signed = true};
const Quantity line_heat_quantity = {"in W/um", {0, 0.1}, NULL, "in W/m or mW/um"};

#define QUANTITY(...) (&(const Quantity){__VA_ARGS__})

/* The first row that has an option's unit, and the end of its name, gives its kind. */
static const struct {
    const char *unit, *ending;
    const Quantity *quantity;
} kinds[] = {
    {"fF", "-max_load", QUANTITY("in fF", {2, 1e8}, "in F or pF", NULL, {1e-10})},
    {"fF", "", &load_quantity},
    {"fF/um", "", QUANTITY("in fF/um", {0.002, 20}, "in F/m or pF/um", "in aF/um", {1e-13})},
    {"fF/C", "", QUANTITY("in fF/C", {0, 10}, NULL, "in aF/C")},
    {"ohm", "-r0", QUANTITY("in ohm", {100, 1e7}, "in kohm")},
    {"ohm", "", QUANTITY("in ohm", {1, 1e6}, "in kohm")},
    {"ohm/um", "", QUANTITY("in ohm/um", {1e-4, 3000}, "in kohm/um", "in ohm/m")},
    {"uohm cm", "", QUANTITY("in uohm cm", {0.1, 1e4}, "in ohm m or ohm um")},
    {"pH/um", "", QUANTITY("in pH/um", {0.005, 50}, "in H/m or nH/um", "in nH/m")},

    {"ps", "slew", QUANTITY("in ps", {1, 1e6}, "in s or ns", NULL, {1e-9})},
    {"ps", "period", QUANTITY("in ps", {50, 1e9}, "in s or ns")},
    {"ps", "duration", QUANTITY("in ps", {500, 1e13}, "in s or ns")},
    {"ps", "step", QUANTITY("in ps", {1e-3, 1e6}, "in s or ns")},
    {"ps", "", &delay_quantity},
    {"s", "", QUANTITY("in s", {1e-9, 1e5}, NULL, "in us or ns")},
    {"years", "", QUANTITY("in years", {0, 1000}, NULL, "in hours")},
    {"MHz", "", QUANTITY("in MHz", {5, 1e5}, "in GHz", "in Hz or kHz")},

    {"um", "_side", QUANTITY("in um", {500, 1e6}, "in m or mm", "in nm")},
    {"um", "-interface_thickness", QUANTITY("in um", {0.5, 5000}, "in m or mm", "in nm")},
    {"um", "_thickness", QUANTITY("in um", {10, 1e5}, "in m or mm", "in nm")},
    {"um", "-thickness", &film_quantity},
    {"um", "-width", &film_quantity},
    {"um", "-height", &film_quantity},
    {"um", "-spacing", QUANTITY("in um", {0.003, 1e4}, "in m or mm", "in nm")},
    {"um", "-length", &length_quantity},
    {"um", "", &position_quantity},
    {"um^2", "", QUANTITY("in um^2", {10, 1e11}, "in m^2 or mm^2", "in nm^2")},

    {"C", "melting_point", QUANTITY("in C", {100, 2000})},
    {"C", "opening_temperature", QUANTITY("in C", {100, 2000})},
    {"C", "", &celsius_quantity},
    {"1/C", "leakage_tc", QUANTITY("a fraction a degree", {0, 0.15}, NULL, "in percent")},
    {"1/C", "", QUANTITY("a fraction a degree", {0, 0.02}, NULL, "in percent or ppm", {0, 0.1})},
    {"W/(m K)", "k_metal", QUANTITY("in W/(m K)", {5, 5000}, "per cm or um")},
    {"W/(m K)", "", &conductivity_quantity},
    {"W/(K m^3)", "", QUANTITY("in W/(K m^3)", {1e4, 1e18}, "per um^3")},
    {"J/(K m^3)", "", QUANTITY("in J/(K m^3)", {1000, 1e8}, "per kg or cm^3")},
    {"J/m^3", "", QUANTITY("in J/m^3", {1e7, 1e11}, "per kg or cm^3")},
    {"J/K", "", QUANTITY("in J/K", {0, 1e5}, NULL, "in mJ/K")},
    {"K/W", "", QUANTITY("in K/W", {1e-3, 1e9}, "in K/mW")},
    {"cm^2 C/W", "", QUANTITY("in cm^2 C/W", {0.01, 1e4}, "in m^2 C/W", "in um^2 C/W")},

    {"V", "vdd", QUANTITY("in V", {0.1, 50}, NULL, "in mV")},
    {"V", "", QUANTITY("in V", {20, 1e5}, "in kV", "in mV")},
    {"mA", "", QUANTITY("in mA", {0, 1e6}, NULL, "in uA or nA")},
    {"MA/cm^2", "", QUANTITY("in MA/cm^2", {1e-3, 1000}, NULL, "in A/cm^2")},
    {"W", "", QUANTITY("in W", {0, 5000}, NULL, "in mW")},
    {"W/um", "", &line_heat_quantity},
    {"eV", "", QUANTITY("in eV", {0.1, 5}, "in J", "in meV or kJ/mol")},

    {"FRACTION", "", QUANTITY("a fraction", {0, 0.9}, NULL, "in percent")},
    {"FACTOR", "-coupling", QUANTITY("a factor", {0, 4}, NULL, "in percent")},
    {"FACTOR", "", QUANTITY("a factor", {0.5, 2}, "the change alone", "in percent")},
};

static bool ends_with(const char *text, const char *ending)
{
    const size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && strcmp(text + length - tail, ending) == 0;
}

const Quantity *option_quantity(const Option *option)
{
    if (option->quantity || option->type->quantity) {
        return option->quantity ? option->quantity : option->type->quantity;
    }
    for (size_t i = 0; option->unit && i < COUNT_OF(kinds); i++) {
        if (*kinds[i].unit == *option->unit && strcmp(kinds[i].unit, option->unit) == 0 &&
            ends_with(option->name, kinds[i].ending)) {
            return kinds[i].quantity;
        }
    }
    return NULL;
}

/* As a person writes it: 1e6, and not 1e+06. */
static NumberText bound_text(double bound)
{
    NumberText number;
    format_text(number.text, sizeof number.text, "%g", bound);
    const char *exponent = strchr(number.text, 'e');
    if (exponent) {
        const size_t kept = (size_t)(exponent + 1 - number.text);
        format_text(number.text + kept, sizeof number.text - kept, "%d",
                    (int)floor(log10(bound) + 1e-9));
    }
    return number;
}

RangeText usual_text(const Quantity *quantity)
{
    const Range usual = quantity->usual;
    RangeText range;
    format_text(range.text, sizeof range.text, "%s to %s",
                usual.low > 0 ? bound_text(usual.low).text : "up", bound_text(usual.high).text);
    return range;
}

bool check_quantity(Call *call, const Quantity *quantity, const char *what, double value)
{
    const double size = quantity->is_signed ? larger(value, 0) : fabs(value);
    const bool small = size > 0 && size < quantity->usual.low;
    if (!small && !(size > quantity->usual.high)) {
        return true;
    }
    const char *slip = small ? quantity->if_small : quantity->if_large;
    slip = slip ? slip : "in another unit";
    const Range possible = quantity->possible;
    if (size < possible.low || (possible.high > 0 && size > possible.high)) {
        return fail(&call->error, ERROR_VALUE, "%s %g cannot be %s (usually %s): is it %s?", what,
                    value, quantity->measure, usual_text(quantity).text, slip);
    }
    call_doubt(call, "%s is %s (usually %s), so %g is very %s: is it %s?", what, quantity->measure,
               usual_text(quantity).text, value, small ? "small" : "large", slip);
    return true;
}

bool check_extent(Call *call, const Quantity *quantity, const char *what, Box box)
{
    char size[64];
    format_text(size, sizeof size, "the size of %s", what);
    return check_quantity(call, quantity, size, larger(box.x1 - box.x0, box.y1 - box.y0));
}
