/* Builds the tree of a parameter's elements and members, whatever describes its type. */
#include "effect/loader.h"

bool is_supported_leaf(uint32_t type_class, uint32_t base_type, uint32_t rows, uint32_t columns)
{
    if (type_class == DX9SPV_CLASS_OBJECT)
        return base_type >= DX9SPV_TYPE_STRING && base_type <= DX9SPV_TYPE_VERTEX_SHADER;
    return type_class < DX9SPV_CLASS_OBJECT && is_number_type(base_type) && rows >= 1 &&
           rows <= 4 && columns >= 1 && columns <= 4;
}

void shape_leaf(dx9spv_parameter *parameter, uint32_t rows, uint32_t columns)
{
    if (parameter->base_type == DX9SPV_TYPE_STRING)
        parameter->string = "";
    if (parameter->type_class == DX9SPV_CLASS_OBJECT)
        return;
    parameter->rows = rows;
    parameter->columns = columns;
    parameter->word_count = rows * columns;
}

bool shape_struct(struct loader *loader, dx9spv_parameter *parameter, uint32_t member_count)
{
    parameter->base_type = DX9SPV_TYPE_VOID;
    parameter->members = loader_allocate_list(loader, member_count, sizeof(*parameter));
    if (!parameter->members)
        return false;
    parameter->member_count = member_count;
    for (uint32_t i = 0; i < member_count; i++) {
        child_of(parameter, i)->parent = parameter;
        child_of(parameter, i)->index = i;
    }
    return true;
}

/* Whoever walks the tree meets a name at each use. */
static bool charge_names(struct loader *loader, const dx9spv_parameter *parameter, uint32_t count)
{
    return loader_charge(loader,
                         (uint64_t)count * (strlen(parameter->name) + strlen(parameter->semantic)));
}

/* Replaces the children that a copied parameter shares with its original by copies. */
static bool copy_children(struct loader *loader, dx9spv_parameter *parameter)
{
    const uint32_t count = child_count(parameter);
    if (count == 0)
        return true;
    const dx9spv_parameter *const **children =
        parameter->elements ? &parameter->elements : &parameter->members;
    const dx9spv_parameter *const *originals = *children;
    const dx9spv_parameter *const *copies = loader_allocate_list(loader, count, sizeof(*parameter));
    if (!copies)
        return false;
    *children = copies;
    for (uint32_t i = 0; i < count; i++) {
        dx9spv_parameter *copy = writable(copies[i]);
        *copy = *originals[i];
        copy->parent = parameter;
        if (!charge_names(loader, copy, 1) || !copy_children(loader, copy))
            return false;
    }
    return true;
}

bool shape_array(struct loader *loader, dx9spv_parameter *parameter, uint32_t element_count)
{
    const dx9spv_parameter *const *elements =
        charge_names(loader, parameter, element_count)
            ? loader_allocate_list(loader, element_count, sizeof(*parameter))
            : NULL;
    if (!elements)
        return false;
    for (uint32_t i = 0; i < element_count; i++) {
        dx9spv_parameter *element = writable(elements[i]);
        *element = *parameter;
        element->parent = parameter;
        element->index = i;
        if (!copy_children(loader, element))
            return false;
    }
    parameter->elements = elements;
    parameter->element_count = element_count;
    parameter->members = NULL;
    parameter->member_count = 0;
    parameter->string = NULL;
    /* No overflow: a leaf has at most 16 words, and was charged for more bytes than that. */
    parameter->word_count *= element_count;
    return true;
}

static void share_out_words(dx9spv_parameter *parameter, const uint32_t *words,
                            const uint32_t *default_words)
{
    parameter->words = words;
    parameter->default_words = default_words;
    for (uint32_t i = 0; i < child_count(parameter); i++) {
        dx9spv_parameter *child = child_of(parameter, i);
        share_out_words(child, words, default_words);
        words += child->word_count;
        default_words += child->word_count;
    }
}

bool shape_words(struct loader *loader, dx9spv_parameter *root)
{
    const uint32_t count = root->word_count;
    if (count == 0)
        return true;
    const uint32_t *words = loader_allocate(loader, count * 2, WORD_SIZE);
    if (words)
        share_out_words(root, words, words + count);
    return words != NULL;
}

void keep_as_default(const dx9spv_parameter *root)
{
    if (root->word_count)
        memcpy(writable(root->default_words), root->words, (size_t)root->word_count * WORD_SIZE);
}
