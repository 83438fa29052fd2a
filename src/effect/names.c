/* Finding parameters and techniques by name. */
#include "effect/effect.h"

static uint32_t bucket_of(const struct effect *effect, const char *name, size_t length)
{
    uint32_t hash = 2166136261U; /* FNV-1a */
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)name[i]) * 16777619U;
    return (hash ^ hash >> 16) & effect->shared->bucket_mask;
}

void effect_index_name(struct effect *effect, struct root *parameter)
{
    const char *name = parameter->view.name;
    const struct root **bucket = &effect->shared->buckets[bucket_of(effect, name, strlen(name))];
    parameter->owner = effect;
    parameter->next_in_bucket = *bucket;
    *bucket = parameter;
}

static bool is_named(const dx9spv_parameter *parameter, const char *name, size_t length,
                     uint64_t *work)
{
    *work += length + 1;
    return strncmp(parameter->name, name, length) == 0 && parameter->name[length] == '\0';
}

static const dx9spv_parameter *find_root(const struct effect *effect, const char *name,
                                         size_t length, uint64_t *work)
{
    const struct root *root = effect->shared->buckets[bucket_of(effect, name, length)];
    for (; root; root = root->next_in_bucket) {
        if (is_named(&root->view, name, length, work))
            return effect->view.parameters[root->view.index];
    }
    return NULL;
}

/* Each of these two takes one step of `*path`, which is past the step's "." or "[". */
static const dx9spv_parameter *find_member(const dx9spv_parameter *parameter, const char **path,
                                           uint64_t *work)
{
    const char *name = *path;
    const size_t length = strcspn(name, ".[");
    *path += length;
    for (uint32_t i = 0; i < parameter->member_count; i++) {
        if (is_named(parameter->members[i], name, length, work))
            return parameter->members[i];
    }
    return NULL;
}

static const dx9spv_parameter *find_element(const dx9spv_parameter *parameter, const char **path)
{
    const char *digit = *path;
    uint64_t index = 0;
    for (; *digit >= '0' && *digit <= '9' && index < parameter->element_count; digit++)
        index = index * 10 + (uint64_t)(*digit - '0');
    if (digit == *path || *digit != ']' || index >= parameter->element_count)
        return NULL;
    *path = digit + 1;
    return parameter->elements[index];
}

const dx9spv_parameter *effect_look_up(const struct effect *effect, const char *name,
                                       uint64_t *work)
{
    const dx9spv_parameter *parameter = find_root(effect, name, strlen(name), work);
    if (parameter)
        return parameter;
    const char *path = name + strcspn(name, ".[");
    parameter = find_root(effect, name, (size_t)(path - name), work);
    while (parameter && *path) {
        const char step = *path++;
        if (step == '.')
            parameter = find_member(parameter, &path, work);
        else
            parameter = step == '[' ? find_element(parameter, &path) : NULL;
    }
    return parameter;
}

const dx9spv_parameter *dx9spv_effect_find_parameter(const dx9spv_effect *effect, const char *name)
{
    uint64_t work = 0;
    return effect && name ? effect_look_up((const struct effect *)effect, name, &work) : NULL;
}

const dx9spv_technique *dx9spv_effect_find_technique(const dx9spv_effect *effect, const char *name)
{
    for (uint32_t i = 0; effect && name && i < effect->technique_count; i++) {
        if (strcmp(effect->techniques[i]->name, name) == 0)
            return effect->techniques[i];
    }
    return NULL;
}
