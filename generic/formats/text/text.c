#include "formats/text/text.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/unicode.h"

enum { BLOCK = 1 << 16 };

typedef enum { ENCODING_UNKNOWN, ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE } Encoding;

typedef struct TextBuffer {
    Input *input;
    Encoding encoding;
    bool exhausted;    /* the input has no more */
    bool keep;         /* give the current line again */
    bool after_return; /* the last block ended in CR, so a LF may follow */
    bool plain;        /* every byte so far is ASCII */
    uint32_t pending;  /* the first half of a surrogate pair, or 0 */
    char *text;        /* unread text is text[start, end), with LF as its only line end */
    size_t start, end, capacity;
    char *recoded; /* the current line, where it was not UTF-8 */
    size_t recoded_capacity;
    char block[BLOCK];
} TextBuffer;

static bool adopt(TextReader *reader, const char *name, Input *input, Error *error)
{
    *reader = (TextReader){0};
    if (!input) {
        return fail_within(error, "%s", name);
    }
    reader->name = duplicate_text(name, error);
    if (!reader->name || !ALLOCATE(reader->buffer, 1, error)) {
        input_close(input);
        text_close(reader);
        return false;
    }
    reader->buffer->input = input;
    reader->buffer->plain = true;
    return true;
}

bool text_open_within(TextReader *reader, const char *path, WorkSpan span, Error *error)
{
    const bool ok = adopt(reader, path, input_open(path, span, error), error);
    reader->work = span.work;
    return ok;
}

bool text_open_memory(TextReader *reader, const char *name, const void *bytes, size_t size,
                      Error *error)
{
    return adopt(reader, name, input_open_memory(bytes, size, error), error);
}

void text_close(TextReader *reader)
{
    if (reader->buffer) {
        input_close(reader->buffer->input);
        free(reader->buffer->text);
        free(reader->buffer->recoded);
    }
    free(reader->buffer);
    free(reader->name);
    *reader = (TextReader){0};
}

/* Settles the encoding from the first bytes, and returns the length of the byte-order mark. */
static size_t detect_encoding(TextBuffer *buffer, size_t count)
{
    const char *bytes = buffer->block;
    buffer->encoding = ENCODING_BYTES;
    if (count >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0) {
        return 3;
    }
    if (count < 2) {
        return 0;
    }
    const bool little_mark = memcmp(bytes, "\xff\xfe", 2) == 0;
    const bool big_mark = memcmp(bytes, "\xfe\xff", 2) == 0;
    if (little_mark || (bytes[0] && !bytes[1])) {
        buffer->encoding = ENCODING_UTF16_LE;
    } else if (big_mark || (!bytes[0] && bytes[1])) {
        buffer->encoding = ENCODING_UTF16_BE;
    }
    return little_mark || big_mark ? 2 : 0;
}

static size_t from_utf16(TextBuffer *buffer, const unsigned char *bytes, size_t count, char *out)
{
    const size_t high = buffer->encoding == ENCODING_UTF16_LE;
    size_t length = 0;
    for (size_t i = 0; i + 1 < count; i += 2) {
        const uint32_t unit = (uint32_t)bytes[i + high] << 8 | bytes[i + 1 - high];
        const uint32_t pair = surrogate_pair(buffer->pending, unit);
        buffer->pending = surrogate_pair(unit, 0xdc00) ? unit : 0;
        if (!buffer->pending) {
            length += utf8_encode(pair ? pair : unit, out + length);
        }
    }
    return length;
}

/* Turns CR LF and a lone CR into LF, in place. */
static size_t unify_line_ends(TextBuffer *buffer, char *text, size_t count)
{
    if (!buffer->after_return && !memchr(text, '\r', count)) {
        return count;
    }
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const char c = text[i];
        if (c != '\n' || !buffer->after_return) {
            text[length++] = (char)(c == '\r' ? '\n' : c);
        }
        buffer->after_return = c == '\r';
    }
    return length;
}

static bool is_ascii(const char *text, size_t count)
{
    uint64_t bits = 0, word;
    for (; count >= sizeof word; count -= sizeof word, text += sizeof word) {
        memcpy(&word, text, sizeof word);
        bits |= word;
    }
    while (count > 0) {
        bits |= (unsigned char)text[--count];
    }
    return (bits & 0x8080808080808080U) == 0;
}

static bool read_block(TextBuffer *buffer, Error *error)
{
    const size_t kept = buffer->end - buffer->start;
    size_t count;
    if (!RESERVE(buffer->text, buffer->capacity, kept + 2 * BLOCK, error) ||
        !input_read(buffer->input, buffer->block, BLOCK, &count, error)) {
        return false;
    }
    if (buffer->start > 0) {
        memmove(buffer->text, buffer->text + buffer->start, kept);
    }
    buffer->exhausted = count < BLOCK;

    const size_t mark = buffer->encoding == ENCODING_UNKNOWN ? detect_encoding(buffer, count) : 0;
    char *fresh = buffer->text + kept;
    count -= mark;
    if (buffer->encoding == ENCODING_BYTES) {
        memcpy(fresh, buffer->block + mark, count);
    } else {
        count = from_utf16(buffer, (const unsigned char *)buffer->block + mark, count, fresh);
    }
    if (memchr(fresh, '\0', count)) {
        return fail(error, ERROR_FORMAT, "not a text file: it holds a NUL byte");
    }
    buffer->plain = buffer->plain && is_ascii(fresh, count);
    buffer->start = 0;
    buffer->end = kept + unify_line_ends(buffer, fresh, count);
    return true;
}

static bool is_utf8(const char *text)
{
    uint32_t character;
    for (size_t length; *text; text += length) {
        length = utf8_decode(text, &character);
        if (length == 0) {
            return false;
        }
    }
    return true;
}

static bool recode_windows_1252(TextReader *reader, Error *error)
{
    /* Where it differs from Latin-1: 0x80 to 0x9f. */
    static const uint16_t extras[] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    TextBuffer *buffer = reader->buffer;
    if (!RESERVE(buffer->recoded, buffer->recoded_capacity, 3 * reader->length + 1, error)) {
        return false;
    }
    size_t length = 0;
    for (size_t i = 0; i < reader->length; i++) {
        const unsigned char byte = (unsigned char)reader->line[i];
        length += utf8_encode(byte >= 0x80 && byte < 0xa0 ? extras[byte - 0x80] : byte,
                              buffer->recoded + length);
    }
    buffer->recoded[length] = '\0';
    reader->line = buffer->recoded;
    reader->length = length;
    return true;
}

/* Reads until the buffer holds a whole line, or all that is left, and gives that line's length. */
static bool find_line(TextBuffer *buffer, size_t *length, Error *error)
{
    for (size_t searched = 0;; searched = *length) {
        const size_t held = buffer->end - buffer->start;
        const char *end =
            held > searched ? memchr(buffer->text + buffer->start + searched, '\n', held - searched)
                            : NULL;
        *length = end ? (size_t)(end - buffer->text) - buffer->start : held;
        if (*length > MAX_LINE_BYTES) {
            return fail(error, ERROR_LIMIT, "the line is longer than %d MB", MAX_LINE_BYTES >> 20);
        }
        if (end || buffer->exhausted) {
            return true;
        }
        if (!read_block(buffer, error)) {
            return false;
        }
    }
}

static bool stop_reading(TextReader *reader, Error *error)
{
    reader->failed = true;
    return text_fail_here(reader, error);
}

bool text_next_line(TextReader *reader, Error *error)
{
    TextBuffer *buffer = reader->buffer;
    if (reader->failed || buffer->keep) {
        buffer->keep = false;
        return !reader->failed;
    }
    size_t length;
    if (!find_line(buffer, &length, error)) {
        reader->number++;
        return stop_reading(reader, error);
    }
    if (buffer->start == buffer->end) {
        return false;
    }
    reader->number++;
    reader->line = buffer->text + buffer->start;
    reader->length = length;
    reader->line[length] = '\0';
    reader->unfinished = buffer->start + length == buffer->end;
    buffer->start += length + !reader->unfinished;
    reader->recoded = !buffer->plain && !is_utf8(reader->line);
    return !reader->recoded || recode_windows_1252(reader, error) || stop_reading(reader, error);
}

void text_keep_line(TextReader *reader)
{
    reader->buffer->keep = true;
}

void text_locate(const TextReader *reader, Error *error)
{
    error_prefix(error, "%s:%zu", reader->name, reader->number ? reader->number : 1);
}

/* Space, tab and the other controls, but not NUL. */
static bool is_blank(char c)
{
    return (unsigned char)(c - 1) < ' ';
}

char *next_word(char **rest)
{
    char *word = *rest;
    while (is_blank(*word)) {
        word++;
    }
    char *end = word;
    while ((unsigned char)*end > ' ') {
        end++;
    }
    *rest = *end ? end + 1 : end;
    *end = '\0';
    return end > word ? word : NULL;
}
