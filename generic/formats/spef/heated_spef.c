#include "formats/design/heated_files.h"
#include "formats/spef/spef_revision.h"

/* Writes a number or a triplet times `factor`, and returns where it ends. */
static const char *write_scaled(const char *text, double factor, Output *output)
{
    double value;
    for (const char *end; factor != 1 && (end = scan_number(text, &value));) {
        output_format(output, "%.7g", value * factor);
        if (*end != ':') {
            return end;
        }
        output_text(output, ":");
        text = end + 1;
    }
    return text;
}

typedef struct {
    const Parasitics *parasitics;
    const double *factors;
    size_t next; /* the first resistor that is not behind */
} Scaler;

static void copy_scaled(void *context, const TextReader *reader, size_t from, size_t to,
                        Output *output)
{
    Scaler *scaler = context;
    const char *rest = reader->line + from, *end = reader->line + to;
    for (; scaler->next < scaler->parasitics->resistor_count; scaler->next++) {
        const Resistor *resistor = &scaler->parasitics->resistors[scaler->next];
        if (resistor->line > reader->number ||
            (resistor->line == reader->number && resistor->column >= to)) {
            break;
        }
        /* An inductor has no value in the file, and a superseded net's resistors are cut. */
        if (resistor->line == reader->number && reader->line + resistor->column >= rest) {
            const char *value = reader->line + resistor->column;
            output_bytes(output, rest, (size_t)(value - rest));
            rest = write_scaled(value, scaler->factors[scaler->next], output);
        }
    }
    output_bytes(output, rest, rest < end ? (size_t)(end - rest) : 0);
}

bool heated_spef_write(const Design *design, const double *factors, const Temperature *temperature,
                       Output *output, Factors *estimated, WorkSpan span, Error *error)
{
    SpefRevision revision;
    Scaler scaler = {&design->parasitics, factors};
    const SpliceWriter writer = {&scaler, .keep = factors ? copy_scaled : NULL};
    const bool ok =
        spef_revision_find(design, &revision, span, error) &&
        splices_copy(spef_source(design), &revision.cuts, &writer, output, span, error) &&
        spef_append_estimates(design, &revision, temperature, output, estimated, span, error);
    spef_revision_free(&revision);
    return ok;
}
