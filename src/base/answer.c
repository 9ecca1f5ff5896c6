#include "base/answer.h"

#include "base/text.h"

#include <string.h>

const char *const dmc_level_names[DMC_LEVELS] = {"fine", "note", "watch", "bad"};

void dmc_answer_add(dmc_answer *answer, dmc_finding finding)
{
    dmc_finding *all = answer->findings;
    if (answer->finding_count == DMC_MAX_FINDINGS)
        return;
    int place = answer->finding_count++;
    for (; finding.asked && place > 0; place--)
        all[place] = all[place - 1];
    all[place] = finding;
}

const char *dmc_answer_headline(const dmc_answer *answer, bool warned, dmc_arena *arena,
                                dmc_level *level)
{
    const dmc_finding *end = answer->findings + answer->finding_count;
    *level = DMC_FINE;
    if (answer->finding_count == 0)
        return NULL;
    for (const dmc_finding *f = answer->findings; f < end; f++)
        if (f->level > *level && (f->asked || f->level != DMC_NOTE))
            *level = f->level;
    dmc_text headline = {.arena = arena};
    const char *shared = NULL;
    for (const dmc_finding *f = answer->findings; f < end; f++) {
        if (!f->asked && (f->level != *level || *level < DMC_WATCH))
            continue;
        if (f->shared)
            shared = f->shared;
        else
            dmc_text_add(&headline, "%s%s", headline.size ? " " : "", f->lead);
    }
    if (shared)
        dmc_text_add(&headline, "%s%s", headline.size ? " " : "", shared);
    if (!headline.size)
        dmc_text_add(&headline, "No trouble was found.");
    if (warned && *level < DMC_WATCH) {
        dmc_text_add(&headline, " But read the warnings.");
        *level = DMC_WATCH;
    }
    return dmc_text_string(&headline);
}
