#include "formats/text/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

#include "base/limits.h"
#include "base/memory.h"
#include "formats/text/descriptor.h"

enum { CHUNK = 1 << 16 };

struct Input {
    int descriptor;  /* -1 for memory */
    z_stream stream; /* next_in and avail_in hold the unread bytes, zipped or not */
    bool zipped;
    bool in_member;     /* a gzip member has begun and not ended */
    double taken, made; /* bytes, before and after gzip */
    double size;        /* bytes in the file; 0 where that is not known */
    WorkSpan span;
    unsigned char chunk[CHUNK];
};

static bool refill(Input *input, Error *error)
{
    if (input->stream.avail_in > 0 || input->descriptor < 0) {
        return true;
    }
    ssize_t count;
    while ((count = read(input->descriptor, input->chunk, CHUNK)) < 0) {
        if (errno != EINTR && errno != EAGAIN) {
            return fail(error, ERROR_FILE, "cannot read: %s", system_message(errno).text);
        }
        if (!descriptor_wait(input->descriptor, POLLIN, input->span.work, error)) {
            return false;
        }
    }
    input->stream.next_in = input->chunk;
    input->stream.avail_in = (uInt)count;
    input->taken += (double)count;
    return true;
}

static bool detect_gzip(Input *input, Error *error)
{
    const unsigned char *bytes = input->stream.next_in;
    if (input->stream.avail_in < 2 || bytes[0] != 0x1f || bytes[1] != 0x8b) {
        return true;
    }
    input->zipped = inflateInit2(&input->stream, MAX_WBITS + 16) == Z_OK;
    return input->zipped || fail(error, ERROR_MEMORY, "out of memory for gzip");
}

static Input *begin(Input *input, Error *error)
{
    if (!refill(input, error) || !detect_gzip(input, error)) {
        input_close(input);
        return NULL;
    }
    return input;
}

Input *input_open(const char *path, WorkSpan span, Error *error)
{
    Input *input;
    if (!ALLOCATE(input, 1, error)) {
        return NULL;
    }
    /* Without O_NONBLOCK a pipe that no one writes would hang the host. */
    input->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (input->descriptor < 0 || fstat(input->descriptor, &status) != 0) {
        error_set(error, ERROR_FILE, "cannot open: %s", system_message(errno).text);
        input_close(input);
        return NULL;
    }
    input->size = (double)status.st_size;
    input->span = span;
    return begin(input, error);
}

Input *input_open_memory(const void *bytes, size_t size, Error *error)
{
    Input *input;
    if (!ALLOCATE(input, 1, error)) {
        return NULL;
    }
    input->descriptor = -1;
    input->stream.next_in = bytes;
    input->stream.avail_in = (uInt)size;
    input->taken = (double)size;
    return begin(input, error);
}

static void copy_plain(z_stream *stream)
{
    const uInt count = stream->avail_in < stream->avail_out ? stream->avail_in : stream->avail_out;
    memcpy(stream->next_out, stream->next_in, count);
    stream->next_in += count;
    stream->avail_in -= count;
    stream->next_out += count;
    stream->avail_out -= count;
}

static bool unzip(Input *input, Error *error)
{
    const int status = inflate(&input->stream, Z_NO_FLUSH);
    input->in_member = status != Z_STREAM_END;
    switch (status) {
    case Z_STREAM_END:
        inflateReset(&input->stream); /* another member may follow */
        return true;
    case Z_OK:
        return true;
    case Z_BUF_ERROR:
        return fail(error, ERROR_FORMAT, "the gzip data is cut short");
    case Z_MEM_ERROR:
        return fail(error, ERROR_MEMORY, "out of memory for gzip");
    default:
        return fail(error, ERROR_FORMAT, "the gzip data is damaged");
    }
}

static bool check_size(const Input *input, Error *error)
{
    if (input->made > GZIP_FREE_BYTES && input->made > MAX_GZIP_RATIO * input->taken) {
        return fail(error, ERROR_LIMIT, "the gzip data expands more than %d times: unzip it first",
                    MAX_GZIP_RATIO);
    }
    return input->made <= MAX_FILE_BYTES ||
           fail(error, ERROR_LIMIT, "the file holds more than %g GB", MAX_FILE_BYTES / 1e9);
}

bool input_read(Input *input, char *buffer, size_t size, size_t *count, Error *error)
{
    z_stream *stream = &input->stream;
    stream->next_out = (unsigned char *)buffer;
    stream->avail_out = (uInt)size;
    while (stream->avail_out > 0) {
        if (!refill(input, error)) {
            return false;
        }
        if (stream->avail_in == 0 && !input->in_member) {
            break;
        }
        if (!input->zipped) {
            copy_plain(stream);
        } else if (!unzip(input, error)) {
            return false;
        }
    }
    *count = size - stream->avail_out;
    input->made += (double)*count;
    const double done = input->size > 0 ? input->taken / input->size : 0;
    return check_size(input, error) && work_reach(input->span, done, error);
}

void input_close(Input *input)
{
    if (!input) {
        return;
    }
    if (input->zipped) {
        inflateEnd(&input->stream);
    }
    if (input->descriptor >= 0) {
        close(input->descriptor);
    }
    free(input);
}
