#include "case/draw.h"

#include "case/drawn.h"

#include <string.h>

dmc_draw dmc_draw_begin(const dmc_case *source, void *room, dmc_arena *arena)
{
    const size_t size = source->schema->input_size;
    room = room ? room : dmc_arena_alloc(arena, 1, size);
    return (dmc_draw){source, room ? memcpy(room, source->input, size) : NULL, arena};
}

void dmc_draw_set(dmc_draw draw, const dmc_key *key, double value)
{
    char *holder = draw.input;
    if (holder && key->group) {
        holder = dmc_group_members(key->group, draw.input);
        if (holder == dmc_group_members(key->group, draw.source->input))
            holder = dmc_group_detach(key->group, draw.input, draw.arena);
    }
    if (holder)
        memcpy(holder + key->offset, &value, sizeof value);
}

const dmc_drawn *dmc_drawn_of(const dmc_case *source, const void *input)
{
    const size_t offset = source->schema->drawn_offset;
    return offset ? *(const dmc_drawn *const *)((const char *)input + offset) : NULL;
}

void dmc_draw_hold(dmc_draw draw, const dmc_drawn *drawn)
{
    const size_t offset = draw.source->schema->drawn_offset;
    if (offset && draw.input)
        *(const dmc_drawn **)((char *)draw.input + offset) = drawn;
}

static dmc_status check_range(const dmc_key *key, double value, dmc_error *error)
{
    if ((value >= key->range[0] && value <= key->range[1]) ||
        (key->word && value == key->word_value))
        return DMC_OK;
    return dmc_fail(error, DMC_BAD_INPUT, "%s (%s) must be from %s to %s", key->name,
                    dmc_amount(value, key->measure).text,
                    dmc_amount(key->range[0], key->measure).text,
                    dmc_amount(key->range[1], key->measure).text);
}

dmc_status dmc_draw_complete(dmc_draw draw, dmc_error *error)
{
    const dmc_case *source = draw.source;
    const dmc_drawn *drawn = draw.input ? dmc_drawn_of(source, draw.input) : NULL;
    if (drawn && drawn->course_count > 0 && !draw.arena->exhausted)
        drawn->move(draw, source->schema->depth(draw.input));
    DMC_TRY(dmc_arena_check(draw.arena, "a realization", error));
    for (int i = 0; i < source->parameter_count; i++) {
        const dmc_key *key = source->parameters[i].key;
        DMC_TRY(check_range(key, dmc_key_number(key, draw.input), error));
    }
    return source->schema->complete ? source->schema->complete(draw.input, draw.arena, error)
                                    : DMC_OK;
}

dmc_status dmc_draw_operate(dmc_draw draw, const dmc_operation *operation, dmc_error *error)
{
    if (draw.input && draw.source->schema->begin_operation)
        draw.source->schema->begin_operation(draw.input, operation->kind);
    for (int i = 0; i < operation->count; i++)
        dmc_draw_set(draw, operation->settings[i].key, operation->settings[i].value);
    for (int i = 0; i < operation->count; i++)
        DMC_TRY(check_range(operation->settings[i].key, operation->settings[i].value, error));
    return dmc_draw_complete(draw, error);
}
