/* Limits on scalars: the constraints of a map, and the event of `risk`. */
#include "case/loader.h"

/* Lists it in `written`, with its own sign if it is an event: for the transcript, and for a
 * sentence. */
static dmc_status read_constraint(dmc_loader *loader, const dmc_entry *entry, char *text,
                                  bool event, dmc_constraint *constraint, dmc_text written[2])
{
    char *sign = strpbrk(text, "<>");
    if (!sign)
        return dmc_refuse(loader, entry,
                          "write each limit as SCALAR <= VALUE or SCALAR >= VALUE, "
                          "with commas between them; or write none");
    const char *limit = dmc_text_trim(sign + 1 + (sign[1] == '='));
    const char *relation =
        dmc_text_format(&loader->scratch, "%c%s", *sign, event && sign[1] != '=' ? "" : "=");
    constraint->at_least = (*sign == '>') != event;
    *sign = '\0';
    DMC_TRY(dmc_read_scalar(loader, entry, dmc_text_trim(text), &constraint->scalar));
    const dmc_outputs *outputs = &loader->result->outputs;
    const dmc_output *scalar = &outputs->scalars[constraint->scalar];
    const char *by_key =
        dmc_text_format(&loader->scratch, "%s %c= %s", scalar->name,
                        constraint->at_least ? '>' : '<', dmc_text_name(&loader->scratch, limit));
    for (int i = 0; i < outputs->scalar_count; i++)
        if (outputs->scalars[i].limit && strcmp(outputs->scalars[i].limit, by_key) == 0) {
            /* As a ratio, since that key may be random. */
            *constraint = (dmc_constraint){.scalar = i, .limit = 1};
            for (int k = 0; k < 2; k++)
                dmc_text_list(&written[k],
                              dmc_text_format(&loader->scratch, "%s %s%s", scalar->name, relation,
                                              strchr(by_key, '=') + 1));
            return DMC_OK;
        }
    const dmc_measure measure = dmc_scalar_measure(loader->result, constraint->scalar);
    const dmc_key key = {.measure = &measure, .range = {-1e30, 1e30}};
    DMC_TRY(dmc_read_real(loader, &key, entry, limit, &constraint->limit));
    /* The tables show m/h and MPa, so a limit copied from them without its unit is far off. */
    dmc_quantity given;
    DMC_TRY(dmc_quantity_read(limit, &measure, entry->notation, &given, loader->error));
    const bool is_share = strcmp(measure.shown, "%") == 0;
    if (given.bare && scalar->shown_scale != 1 && fabs(constraint->limit) > (is_share ? 1 : 0))
        dmc_loader_warn(loader, entry, "a number without a unit is SI; did you mean %s %s?", limit,
                        measure.shown);
    for (int k = 0; k < 2; k++)
        dmc_text_list(&written[k],
                      dmc_text_format(
                          &loader->scratch, "%s %s %s", measure.name, relation,
                          (k ? dmc_amount : dmc_quantity_exact)(constraint->limit, &measure).text));
    return DMC_OK;
}

static dmc_status read_constraints(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                   void *value)
{
    dmc_map_settings *map = value;
    char *item = dmc_entry_plain(loader, entry);
    map->constraint_count = 0;
    map->constraint_text = map->constraint_said = key->word;
    if (dmc_is_word(key, item))
        return DMC_OK;
    DMC_TRY(dmc_check_list_end(loader, entry, entry->comment && strpbrk(entry->comment, "<>")));
    dmc_text written[2] = {{.arena = loader->arena}, {.arena = loader->arena}};
    for (char *others; item; item = others) {
        others = dmc_cut_item(item);
        if (map->constraint_count == DMC_MAX_CONSTRAINTS)
            return dmc_refuse(loader, entry, "more than the limit of %d constraints",
                              DMC_MAX_CONSTRAINTS);
        DMC_TRY(read_constraint(loader, entry, item, false,
                                &map->constraints[map->constraint_count++], written));
    }
    map->constraint_text = dmc_text_string(&written[0]);
    map->constraint_said = dmc_text_string(&written[1]);
    return DMC_OK;
}

static void write_constraints(const dmc_case *loaded, const dmc_key *key, const void *value,
                              dmc_text *out)
{
    (void)key, (void)value;
    dmc_text_add(out, "%s", loaded->map.constraint_text);
}

const dmc_key_type dmc_constraints_type = {read_constraints, write_constraints};

static dmc_status read_event(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                             void *value)
{
    dmc_risk_settings *risk = value;
    char *text = dmc_entry_plain(loader, entry);
    risk->text = NULL;
    risk->count = 0;
    if (dmc_is_word(key, text))
        return DMC_OK;
    dmc_text joined[2] = {{.arena = loader->arena}, {.arena = loader->arena}};
    for (char *others; text; text = others) {
        if ((others = strcasestr(text, " or "))) {
            *others = '\0';
            others += strlen(" or ");
        }
        const char *sign = strpbrk(text, "<>");
        if (!sign || strpbrk(sign + 1, "<>") || risk->count == DMC_MAX_CONSTRAINTS)
            return dmc_refuse(loader, entry,
                              "write one event, as SCALAR > VALUE or SCALAR < VALUE; or join up to "
                              "%d with the word or",
                              DMC_MAX_CONSTRAINTS);
        risk->on_limit[risk->count] = sign[1] == '=';
        dmc_text written[2] = {{.arena = &loader->scratch}, {.arena = &loader->scratch}};
        DMC_TRY(read_constraint(loader, entry, text, true, &risk->limits[risk->count], written));
        for (int k = 0; k < 2; k++)
            dmc_text_add(&joined[k], "%s%s", risk->count ? " or " : "",
                         dmc_text_string(&written[k]));
        risk->count++;
    }
    risk->text = dmc_text_string(&joined[0]);
    risk->said = dmc_text_string(&joined[1]);
    return DMC_OK;
}

static void write_event(const dmc_case *loaded, const dmc_key *key, const void *value,
                        dmc_text *out)
{
    (void)value;
    dmc_text_add(out, "%s", loaded->risk.text ? loaded->risk.text : key->word);
}

const dmc_key_type dmc_event_type = {read_event, write_event};
