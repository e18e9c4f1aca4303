/* What values each kind of quantity takes in practice, so that a slip of units is noticed. */
#pragma once

#include "base/numeric.h"
#include "tcl/binding/options.h"

/* Zero is always taken, and a negative value is judged by its size. */
struct Quantity {
    const char *measure;  /* "in fF" */
    Range usual;          /* a value outside it is doubted */
    const char *if_small; /* the likely slip, as "in F or pF"; NULL if none stands out */
    const char *if_large;
    Range possible; /* a value outside it is refused; a bound of 0 is none */
    bool is_signed; /* a negative value is always taken */
};

/* For numbers inside lists, and for an option whose name and unit do not tell its kind. */
extern const Quantity load_quantity, total_load_quantity, delay_quantity, position_quantity,
    extent_quantity, length_quantity, film_quantity, conductivity_quantity, celsius_quantity,
    line_heat_quantity;

/* For an option that takes any value. */
extern const Quantity any_quantity;

/* The option's own, or else its type's, or else that of its unit and name; NULL if none is known.
 */
const Quantity *option_quantity(const Option *option);

/* Fails if `value` is impossible, and leaves a doubt with the call if it is unusual. `what` is the
 * option's name, or a word such as "load" for a number inside its value. NAN is taken. */
bool check_quantity(Call *call, const Quantity *quantity, const char *what, double value);

/* The same for the longer side of a box. */
bool check_extent(Call *call, const Quantity *quantity, const char *what, Box box);

typedef struct {
    char text[64];
} RangeText;

/* The usual range, as "0.1 to 1e6" or "up to 250". */
RangeText usual_text(const Quantity *quantity);
