/* Stands in for libFuzzer in ordinary builds: runs the target once on each file named. */
#include "fuzzer.h"
#include "support/files.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        size_t size;
        char *data = read_whole_file(argv[i], &size);
        if (!data) {
            perror(argv[i]);
            return EXIT_FAILURE;
        }
        LLVMFuzzerTestOneInput((const uint8_t *)data, size);
        free(data);
    }
    return EXIT_SUCCESS;
}
