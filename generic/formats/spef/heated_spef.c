#include "formats/design/heated_files.h"
#include "formats/text/tokens.h"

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

/* Returns the first resistor that is not on this line. */
static size_t copy_line(const Parasitics *parasitics, size_t next, const double *factors,
                        const TextReader *reader, Output *output)
{
    const char *rest = reader->line, *end = reader->line + reader->length;
    for (; next < parasitics->resistor_count; next++) {
        const Resistor *resistor = &parasitics->resistors[next];
        if (is_inductor(resistor)) {
            continue;
        }
        if (resistor->line != reader->number || resistor->column >= reader->length ||
            reader->line + resistor->column < rest) {
            break;
        }
        const char *value = reader->line + resistor->column;
        output_bytes(output, rest, (size_t)(value - rest));
        rest = write_scaled(value, factors[next], output);
    }
    output_bytes(output, rest, (size_t)(end - rest));
    output_bytes(output, "\n", !reader->unfinished);
    return next;
}

bool heated_spef_write(const Design *design, const double *factors, Output *output, WorkSpan span,
                       Error *error)
{
    const Parasitics *parasitics = &design->parasitics;
    TextReader reader;
    if (!text_open_within(&reader, parasitics->path, span, error)) {
        return error->kind == ERROR_FILE ? fail_within(error, "the design's SPEF is needed again")
                                         : false;
    }
    uint64_t digest = 0;
    for (size_t next = 0; text_next_line(&reader, error);) {
        digest = digest_line(digest, &reader);
        next = copy_line(parasitics, next, factors, &reader, output);
    }
    const bool read = !reader.failed;
    text_close(&reader);
    return read &&
           (digest == parasitics->digest ||
            fail(error, ERROR_FILE, "%s has changed since it was read: read the design again",
                 parasitics->path));
}
