/* What the fuzz targets share. */
#ifndef TESTS_FUZZ_HARNESS_H
#define TESTS_FUZZ_HARNESS_H

#include <stdlib.h>

#include <stepsmith/stepsmith.h>

#include "base/input.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t most, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t most);

typedef struct {
    const uint8_t *bytes;
    size_t size;
} FuzzInput;

/* `option` names a switch to set, or is NULL. */
static inline void fuzz_job(JobWork *work, FuzzInput input, const char *option)
{
    ssm_context *context = ssm_context_new();
    if (!context || (option && ssm_set_option(context, option, NULL) != SSM_OK))
        abort();
    Job job;
    job_begin(&job, context);
    job_run(&job, work, &input);
    job_end(&job);
    ssm_context_free(context);
}

static inline int fuzz_discard(const void *bytes, size_t size, void *user)
{
    (void)bytes;
    (void)size;
    (void)user;
    return 0;
}

typedef ssm_status FuzzWriter(ssm_document *document, ssm_output *output);

/* Reads the input through the public API, and calls each writer. `settings` is names and values in turn. Both
 * lists end with NULL. */
static inline void fuzz_convert(FuzzInput input, const char *const *settings, FuzzWriter *const *writers)
{
    ssm_context *context = ssm_context_new();
    if (!context || ssm_set_option(context, "threads", "1") != SSM_OK)
        abort();
    for (; *settings; settings += 2)
        if (ssm_set_option(context, settings[0], settings[1]) != SSM_OK)
            abort();
    ssm_document *document = NULL;
    ssm_output *output = NULL;
    ssm_read_memory(context, "fuzz", input.bytes, input.size, &document);
    if (document && ssm_output_open_handler(context, fuzz_discard, NULL, &output) == SSM_OK)
        for (; *writers; writers++)
            (*writers)(document, output);
    ssm_output_discard(output);
    ssm_document_free(document);
    ssm_context_free(context);
}

static inline Input fuzz_load(Job *job, const FuzzInput *input)
{
    return input_from_memory(job, job->arena, "fuzz", input->bytes, input->size);
}

/* An XmlSource. */
static inline size_t fuzz_read(void *source, void *buffer, size_t size)
{
    FuzzInput *input = source;
    size = size < input->size ? size : input->size;
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)buffer)[i] = input->bytes[i];
    *input = (FuzzInput){input->bytes + size, input->size - size};
    return size;
}

#endif
