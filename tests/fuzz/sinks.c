/* The readers of sink files: the format told from the content, and each by name. */
#include "formats/sinks/sink_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    for (int format = NONE; format <= SINKS_CSV; format++) {
        Error error;
        TextReader reader;
        SinkFile file = {0};
        if (text_open_memory(&reader, "fuzz", bytes, size, &error)) {
            sink_file_read(&reader, format, size % 2 ? NAN : 0.1, &file, NULL, &error);
        }
        sink_file_free(&file);
        text_close(&reader);
    }
    return 0;
}
