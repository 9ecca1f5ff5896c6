#include "case/differences.h"
#include "case/draw.h"
#include "engine/list.h"
#include "support/check.h"
#include "support/same_input.h"

#include <stdlib.h>
#include <string.h>

#define COLLAR "length = 20 m\nouter_diameter = 6 in\ninner_diameter = 2 in\n"

static const char *const files[][2] = {
    {"/well/tally.csv",
     "String of well A\n"
     "Description;Length (ft);OD (in);ID (in);blade_diameter [in];Serial\n"
     "HWDP;90,5;4;2 9/16;;A1\nHWDP;30;4;2 9/16;-;A2\nStabilizer;5;4 3/4;2,25;6;B\n"},
    {"/well/graded.csv", "name,type,length (m),od (in),id (in),grade\na,DP,90,5,4,S-135\n"},
    {"/well/rig.csv", "operation,bit_depth,hook_load (kN)\npull,90,20\n"},
    {"/well/sum.csv", "run,mu\n1,0.35\n2,0.45\nSum,0.8\n"},
    {"/well/my draws.csv", "bit.friction,Limit (klbf)\n0.35,6\n0.45,7\n0.4,8\n"},
    {"/moved/draws.csv", "bit.friction\n0.35\n0.45\n0.4\n"},
    {"/well/other.csv", "mu\n0.35\n0.45\n0.41\n"},
    {"/well/bad.csv", "mu,nu\n0.35,1\n-1,1\n"},
    {"/well/stacked.csv", "x,mu\nnu,0.3\n0.2,0.4\n"},
    {"/well/gap.csv", "mu,nu\n0.35,1\n,1\n"},
    {"/well/no_bore.csv", "length,od,iner_diameter\n1,0.1,0.05\n"},
    {"/well/no_units.csv", "length,od,id\n30,5,4\n"},
};

static dmc_status read_file(void *context, const char *path, dmc_file *file, dmc_error *error)
{
    (void)context;
    for (int i = 0; i < DMC_COUNT(files); i++)
        if (strcmp(path, files[i][0]) == 0) {
            *file = (dmc_file){strdup(files[i][1]), strlen(files[i][1])};
            return DMC_OK;
        }
    return dmc_fail(error, DMC_BAD_INPUT, "cannot read %s", path);
}

static dmc_status attempt(const char *text, const char *set, dmc_case **loaded, dmc_error *error)
{
    const dmc_case_source source = {.schema = &dmc_models_schema,
                                    .path = "/well/a.ini",
                                    .text = text,
                                    .overrides = &set,
                                    .override_count = set != NULL,
                                    .read = read_file};
    return dmc_case_read(&source, loaded, error);
}

/* Also checks that the recorded case loads, without a warning that is new, to the same bits. */
static dmc_case *load(const char *text, const char *set)
{
    dmc_case *loaded, *again;
    dmc_error error;
    if (attempt(text, set, &loaded, &error) != DMC_OK ||
        attempt(loaded->text, NULL, &again, &error) != DMC_OK) {
        fail_msg("%s\n%s", text, error.message);
        abort();
    }
    assert_string_equal(again->text, loaded->text);
    assert_true(same_input(again, loaded));
    assert_true(again->warning_count <= loaded->warning_count);
    dmc_case_free(again);
    return loaded;
}

static void defaults_are_the_papers_values(void **state)
{
    (void)state;
    dmc_case *loaded = load("", "model.formulation=published");
    const dmc_input *in = loaded->input;
    const double got[] = {in->string.length,
                          in->parts[0].outer_diameter,
                          in->parts[0].inner_diameter,
                          in->parts[0].density,
                          in->parts[0].youngs_modulus,
                          in->string.shear_factor,
                          in->string.damping,
                          in->well.diameter,
                          in->well.inclination,
                          in->wall.cubic_stiffness,
                          in->wall.damping,
                          in->bit.force_limit,
                          in->bit.force_rate,
                          in->drive.axial_speed,
                          in->drive.rotation_speed,
                          in->time.output_step,
                          loaded->study.envelope};
    const double expected[] = {100,  0.16, 0.1, 7900, 203e9,       6.0 / 7,  0.01,  0.19, M_PI / 2,
                               1e16, 1e6,  3e4, 400,  20.0 / 3600, 2 * M_PI, 0.002, 0.95};
    assert_memory_equal(got, expected, sizeof expected);
    assert_int_equal(loaded->warning_count, 0);
    assert_int_equal(loaded->parameter_count, 3);
    const dmc_parameter *friction = &loaded->parameters[2];
    assert_string_equal(friction->name, "bit.friction");
    assert_int_equal(friction->distribution, DMC_BETA);
    assert_int_equal(friction->key->offset, offsetof(dmc_input, bit.friction));
    assert_near(friction->dispersion, 0.005, 0);

    dmc_arena arena = {0};
    dmc_case *starter =
        load(dmc_case_template(&dmc_models_schema, &arena), "model.formulation=published");
    assert_string_equal(starter->text, loaded->text);
    assert_int_equal(starter->warning_count, 0);
    dmc_case_free(starter);
    dmc_arena_free(&arena);
    dmc_case_free(loaded);
}

/* Each row: a case, a --set, and the message, in which * stands for any text. */
static const char *const refused[][3] = {
    {"[string]\n\nlenght = 5 m", NULL, "a.ini:3: string.lenght*did you mean string.length?"},
    {"[strnig]\n", NULL, "a.ini:1: unknown section [strnig]; did you mean [string]?"},
    {"[drive]\nfriction = 1", NULL, "did you mean wall.friction or bit.friction?"},
    {"[drive]\nrpm = 1", NULL, "[drive] has axial_speed*rotation_speed"},
    {"duration = 1", NULL, "did you mean time.duration?"},
    {"", "tiem.duration=1", "--set: tiem.duration*did you mean time.duration?"},
    {"", "time.duration", "section.key=value"},
    {"[bit]\nfriction = 0.3\n[BIT]\nFriction = 0.3", NULL, "a.ini:4*repeated*a.ini:2"},
    {"[bit]\nfriction 0.3\n", NULL, "a.ini:2*key = value"},
    {"[bit]\nfriction =  # later", NULL, "a.ini:2*value is missing"},
    {"[bit] friction = 0.3", NULL, "a.ini:1*alone on its line"},
    {"[bit]\n= 0.3", NULL, "a.ini:2"},
    {"[bit]\nfriction = NaN", NULL, "a.ini:2*expected a number"},
    {"[string]\nlength = 5 kg", NULL, "kg is not a unit of length; use m, ft"},
    {"[string]\nouter_diameter = 5", NULL, "did you mean 5 mm or 5 in?"},
    {"[string]\ndensity = 7,900", NULL, "decimal comma"},
    {"[drive]\naxial_speed = 20", NULL, "did you mean 20 m/h or 20 ft/h?"},
    {"[well]\ninclination = 45", NULL, "did you mean 45 deg?"},
    {"[study]\nenvelope = 95", NULL, "did you mean 95%?"},
    {"[string]\n\ninner_diameter = 7 in", NULL,
     "a.ini:3: string.inner_diameter*less than string.outer"},
    {"[string]\nouter_diameter = 160 mm", "well.diameter=6 in", "--set: *less than well.diameter"},
    {"[model]\nelements = 1e9", NULL, "whole number from 2 to 100000"},
    {"[model]\nelements = 50.5", NULL, "whole number"},
    {"[model]\naxial_modes = 0", NULL, "from 1 to 1000, or auto"},
    {"[model]\nformulation = objectve", NULL, "did you mean objective?"},
    {"[study]\nrealizations = 1.000", NULL, "thousands"},
    {"[study]\nrealizations = 1e12", NULL, "to 100000000"},
    {"[study]\nseed = -1", NULL, "whole number"},
    {"[study]\ntarget = efficency", NULL, "did you mean efficiency?"},
    {"[study]\ntolerance = 0.1 m/h", NULL, "set study.target"},
    {"[time]\nduration = 1e6 s", NULL, "a.ini:2*limit of 10000000 output times"},
    {"[time]\nduration = 1000 s\nstep = 1e-9", NULL, "limit of 1e+11 steps"},
    {"[time]\nstartup = 10 s", NULL, "less than time.duration"},
    {"[output]\nprobes = 10, 101 m", NULL, "a.ini:2*beyond the bit"},
    {"[output]\nprobes = 10 m; 20 m", NULL, "semicolon starts a comment"},
    {"[output]\nprobes = 10,20", NULL, "decimal comma"},
    {"[drive]\naxial_speed = 1 m/h\naxial_force = 1 kN", NULL,
     "a.ini:3*given too, at /well/a.ini:2"},
    {"[wall]\nfriction = 0\n[drive]\naxial_force = 30 kN", NULL, "a.ini:4*never balance"},
    {"[drive]\ntorsional_damping = 100", NULL, "no effect*rigid"},
    {"[drive]\nmass = 1 t", NULL, "no effect*rigid"},
    {"[drive]\naxial_force = 1 kN\naxial_stiffness = 1e5", NULL, "no effect*axial_speed"},
    {"[drive]\npipe_length = 1 km", NULL, "pipe_outer_diameter"},
    {"[drive]\npipe_length = 1 km\ninertia = 5", NULL, "pipe_length sets it"},
    {"[string]\nlength = 100 m\n[part.a]\n" COLLAR, NULL, "a.ini:2*the parts give"},
    {"[part.a]\n" COLLAR "[part.b]\n", NULL, "a.ini:5: part.b.length is missing"},
    {"[part]\nlength = 1 m", NULL, "needs a name"},
    {"[part.collar]\n" COLLAR, "part.colar.length=3 m", "did you mean part.collar?"},
    {"[part.a]\n" COLLAR "blade_diameter = 190 mm", NULL, "a.ini:5*blade_diameter*clearance"},
    {"[part.a]\n" COLLAR "joint_spacing = 9 m", NULL, "go together"},
    {"[string]\ntally = lost.csv", NULL, "a.ini:2*cannot read /well/lost.csv"},
    {"[string]\ntally = no_bore.csv", NULL, "no_bore.csv:1*did you mean inner_diameter?"},
    {"[string]\ntally = no_units.csv", NULL, "no_units.csv:2*5 in?"},
    {"", "random.bit.force_limit=gamma 71%", "under 70.7107%"},
    {"", "random.bit.friction=beta 123%", "under 122.474%"},
    {"", "random.bit.friction=uniform 58%", "under 57.735%"},
    {"", "random.bit.force_rate=beta 1%", "between 0 and 1"},
    {"", "bit.friction=1.2", "random.bit.friction = beta*between 0 and 1"},
    {"", "random.bit.friction=gama 1%", "did you mean gamma?"},
    {"", "random.bit.friction=gamma", "dispersion"},
    {"", "random.bit.friction=beta 1% 0 .. 2", "bounds can only cut it"},
    {"", "random.bit.friction=normal 1% 0.5 .. 1", "must include"},
    {"", "random.bit.friction=uniform 0.5 .. 0.3", "lower end first"},
    {"", "random.bit.fiction=none", "did you mean bit.friction?"},
    {"", "random.string.poisson_ratio=gamma 1%", "string.poisson_ratio cannot be random*basis"},
    {"", "random.part.a.length=gamma 1%", "part.a.length cannot be random"},
    {"", "random.time.duration=gamma 1%", "no physical quantity"},
    {"", "random.drive.axial_force=gamma 1%", "no effect"},
    {"", "random.drive.torsional_stiffness=gamma 1%", "is rigid"},
    {"[random]\nbit.friction = csv bad.csv mu", NULL, "bad.csv:3*must be from 0"},
    {"[random]\nbit.friction = csv gap.csv mu", NULL, "gap.csv:3*empty"},
    {"[random]\nbit.friction = csv gap.csv", NULL, "no column bit.friction*mu, nu"},
    {"[map]\nrotation_speed = 60 rpm\npoints = 3 3", NULL, "a.ini:3*must be 1"},
    {"[random]\nbit.friction = csv stacked.csv mu\nwall.friction = csv stacked.csv nu", NULL,
     "same row"},
    {"[map]\npoints = 13", NULL, "two counts"},
    {"[map]\nconstraint = rop = 3", NULL, "SCALAR <= VALUE"},
    {"[map]\nconstraint = rop >= 3 kN", NULL, "not a unit of rop"},
    {"[map]\nconstraint = rop >= 3 m/h; efficiency >= 1%", NULL, "semicolon"},
    {"\x89HDF\r\n", NULL, "HDF5 file"},
};

static const char *const warned[][3] = {
    {"[drive]\nrotation_speed = 60", NULL, "a.ini:2*572.958 rpm is unusual*did you mean 60 rpm?"},
    {"[mud]\ndensity = 9.6", NULL, "did you mean 9.6 ppg?"},
    {"[bit]\nforce_limit = 30", NULL, "30 kN or 30 klbf?"},
    {"[map]\nconstraint = max_stress <= 400", NULL, "did you mean 400 MPa?"},
    {"[map]\nconstraint = rop >= 15", NULL, "did you mean 15 m/h?"},
    {"[time]\nduration = 1.001 s", NULL, "end at 1 s"},
    {"[time]\nrefinements = 3", NULL, "not used*explicit"},
    {"[mud]\ndrag = 1.2", NULL, "not used*mud.density is 0"},
    {"[study]\nsampling = lhs\nreplicates = 4", "study.sampling=random", "not used"},
    {"[drive]\ntorsional_stiffness = 500\ninertia = 9", "drive.torsional_stiffness=rigid",
     "not used"},
    {"[random]\ndrive.axial_speed = gamma 1%", "drive.axial_force=25 kN", "not used"},
    {"[random]\nbit.force_limit = gamma 1%", "bit.force_limit=0", "not used"},
    {"", "random.well.diameter=uniform 150 .. 200 mm", "150 mm would fail as impossible"},
    {"", "random.well.diameter=uniform 200 .. 210 mm", "nominal run uses 190 mm"},
    {"[string]\ntally = tally.csv", NULL, "columns are not used: Serial"},
    {"[random]\nbit.friction = csv sum.csv mu", NULL, "line 4, are left out"},
    {"[random]\nbit.friction = csv other.csv # checksum 0 of 3 rows", NULL, "have changed"},
};

static bool matches(const char *message, const char *pattern)
{
    while (message && *pattern) {
        const size_t size = strcspn(pattern, "*");
        message = memmem(message, strlen(message), pattern, size);
        pattern += size + (pattern[size] == '*');
    }
    return message != NULL;
}

static void bad_cases_are_refused_with_place_and_remedy(void **state)
{
    (void)state;
    for (int i = 0; i < DMC_COUNT(refused); i++) {
        dmc_case *loaded;
        dmc_error error = {0};
        if (attempt(refused[i][0], refused[i][1], &loaded, &error) != DMC_BAD_INPUT ||
            !matches(error.message, refused[i][2]))
            fail_msg("expected \"%s\", got \"%s\"", refused[i][2], error.message);
        assert_null(loaded);
    }
}

static void doubtful_cases_draw_one_warning(void **state)
{
    (void)state;
    for (int i = 0; i < DMC_COUNT(warned); i++) {
        dmc_case *loaded = load(warned[i][0], warned[i][1]);
        if (loaded->warning_count != 1 ||
            !matches(dmc_spell(&loaded->arena, loaded->warnings[0], false), warned[i][2]))
            fail_msg("expected \"%s\", got %d: \"%s\"", warned[i][2], loaded->warning_count,
                     loaded->warning_count ? loaded->warnings[0] : "");
        dmc_case_free(loaded);
    }
}

/* A key that is read but not recorded would let saved work of another case pass as this one's. */
static void every_number_is_recorded_and_compared(void **state)
{
    (void)state;
    const char *const bases[] = {
        "[mud]\ndensity = 1 sg\n[study]\nsampling = lhs\n[drive]\ntorsional_stiffness = "
        "1e3\naxial_stiffness = 1e5",
        "[time]\nintegrator = implicit\n[drive]\npipe_length = 1 km\npipe_outer_diameter = 5 "
        "in\npipe_inner_diameter = 4 mm",
        "[study]\nsampling = sobol\n[random]\nstring.damping_ratio = gamma "
        "1%\n[string]\ndamping_ratio = 1%",
        "[model]\nbeam_length = none\n[calibrate]\nrecord = rig.csv\n[risk]\nevent = rop > 1 m/h",
        "[model]\nbeam_length = none\n[mud]\nflow_rate = 30 L/s\n[motor]\nspeed_ratio = 1 rev/gal\n"
        "rated_torque = 0.01 N.m",
        "[model]\nbeam_length = none\n[track]\nrecord = rig.csv",
        "[string]\nouter_diameter = 2 mm\ninner_diameter = 0\n[time]\noutput_step = 1 ms"};
    DMC_EACH_KEY (key, &dmc_models_schema) {
        if (key->type != &dmc_real_type && key->type != &dmc_count_type)
            continue;
        dmc_arena arena = {0};
        const double value =
            key->type == &dmc_count_type ? fmax(7, key->range[0]) : key->range[0] + 0.0123456789;
        const char *set = dmc_text_format(&arena, "%s=%.17g", key->name, value);
        bool seen = false;
        for (int i = 0; i < DMC_COUNT(bases) && !seen; i++) {
            dmc_case *changed;
            dmc_error error;
            if (attempt(bases[i], set, &changed, &error) != DMC_OK)
                continue;
            dmc_case_free(changed);
            dmc_case *base = load(bases[i], NULL);
            changed = load(bases[i], set);
            char list[4000];
            dmc_case_differences(base->text, changed, ~0U, list, sizeof list);
            seen = strstr(list, key->name) != NULL;
            dmc_case_free(base);
            dmc_case_free(changed);
        }
        if (!seen)
            fail_msg("%s leaves no trace", set);
        dmc_arena_free(&arena);
    }
}

static void odd_input_is_recorded_faithfully(void **state)
{
    (void)state;
    static const char *const cases[] = {"[wall]\nfriction = -1e-400",
                                        ("[part.\"a\u00A0b\"]\n" COLLAR),
                                        "[map]\nconstraint = peak_lateral_acceleration <= 50 m/s2",
                                        "[study]\ntarget = rop\ntolerance = 1 ft/h"};
    for (int i = 0; i < DMC_COUNT(cases); i++) {
        dmc_case *loaded = load(cases[i], NULL);
        assert_int_equal(loaded->warning_count, 0);
        dmc_case_free(loaded);
    }
}

static void parts_come_from_a_tally_and_sections(void **state)
{
    (void)state;
    dmc_case *loaded = load("[string]\ntally = tally.csv\ndensity = 7800\n[Part.Bit Sub]\n" COLLAR
                            "density = 8 sg",
                            "part.hwdp_2.length=60 ft");
    const dmc_input *input = loaded->input;
    const dmc_part *parts = input->parts;
    assert_int_equal(input->part_count, 4);
    assert_string_equal(parts[2].name, "stabilizer");
    assert_string_equal(parts[3].name, "bit_sub");
    assert_relative(input->string.length, (90.5 + 60 + 5) * 0.3048 + 20, 1e-15);
    assert_relative(parts[0].inner_diameter, 2.5625 * 0.0254, 1e-15);
    assert_relative(parts[2].blade_diameter, 6 * 0.0254, 1e-15);
    assert_near(parts[1].blade_diameter, 0, 0);
    assert_near(parts[0].density, 7800, 0);
    assert_near(parts[3].density, 8000, 0);
    assert_string_equal(dmc_case_where(loaded, "part.stabilizer.length"), "/well/tally.csv:5");
    assert_null(strstr(loaded->text, "tally"));
    dmc_case_free(loaded);
}

static void laws_get_their_numbers(void **state)
{
    (void)state;
    dmc_case *loaded =
        load("[random]\nwell.inclination = Normal 2 % 85 .. 95 deg\nwall.friction = uniform 10%\n"
             "bit.force_rate = none\nbit.friction = csv my draws.csv\n"
             "bit.force_limit = csv \"my draws.csv\" limit",
             NULL);
    const dmc_parameter *limit = loaded->parameters, *bit = limit + 1, *wall = limit + 2,
                        *angle = limit + 3;
    assert_int_equal(loaded->parameter_count, 4);
    assert_int_equal(limit->value_count, 3);
    assert_relative(limit->values[2], 8 * 4448.2216152605, 1e-15);
    assert_near(bit->values[1], 0.45, 0);
    assert_string_equal(bit->table, limit->table);
    assert_relative((wall->upper - wall->lower) / sqrt(12), 0.025, 1e-14);
    assert_relative(wall->upper + wall->lower, 0.5, 1e-15);
    assert_int_equal(angle->distribution, DMC_NORMAL);
    assert_relative(angle->lower, 85 * M_PI / 180, 1e-15);
    assert_near(angle->dispersion, 0.02, 0);
    dmc_case_free(loaded);
}

static void a_map_may_drive_by_another_key(void **state)
{
    (void)state;
    dmc_case *loaded =
        load("[wall]\nfriction = 0\n[map]\nweight_on_bit = 10 to 30 kN\npoints = 3x2\ngoal = min\n"
             "constraint = stick_slip_index < 0,5, rop >= 3.6 m/h",
             NULL);
    static dmc_input input;
    dmc_error error;
    dmc_arena room = {0};
    const dmc_draw draw = dmc_draw_begin(loaded, &input, &room);
    dmc_operation point = {.kind = DMC_MAP_POINT};
    for (int axis = 0; axis < 2; axis++)
        dmc_operation_set(&point, loaded->map.axes[axis].key, dmc_map_value(&loaded->map, axis, 1));
    assert_int_equal(dmc_draw_operate(draw, &point, &error), DMC_OK);
    assert_int_equal(input.drive.control, DMC_BY_WEIGHT_ON_BIT);
    assert_near(input.drive.weight_on_bit, 20e3, 0);
    assert_relative(input.drive.rotation_speed, 70 * M_PI / 30, 1e-15);
    point.settings[0].value = dmc_map_value(&loaded->map, 0, 2);
    assert_int_equal(dmc_draw_operate(draw, &point, &error), DMC_BAD_INPUT);
    dmc_arena_free(&room);
    const dmc_constraint *limits = loaded->map.constraints;
    assert_true(loaded->map.minimize && loaded->map.constraint_count == 2);
    assert_true(!limits[0].at_least && limits[0].limit == 0.5);
    assert_string_equal(loaded->outputs.scalars[limits[0].scalar].name, "stick_slip_index");
    assert_true(limits[1].at_least && limits[1].limit == 1e-3);
    assert_string_equal(loaded->outputs.scalars[limits[1].scalar].name, "rop");
    dmc_case_free(loaded);
}

static void differences_name_what_alters_a_realization(void **state)
{
    (void)state;
    static const struct {
        const char *before, *now;
        unsigned compare;
        const char *list;
    } cases[] = {
        {"", "bit.friction = 0.3\nstudy.seed = 18446744073709551615", 0,
         "bit.friction (0.4, now 0.3), study.seed (1, now 18446744073709551615)"},
        {"",
         "string.length = 0.1 km\nstudy.realizations = 9\nmap.points = 2 2\noutput.histories = off",
         0, ""},
        {"", "study.realizations = 9\nmap.points = 2 2", DMC_COMPARE_MAP_GRID,
         "map.points (13 11, now 2 2)"},
        {"", "study.realizations = 9", DMC_COMPARE_ANALYSIS, "study.realizations (1024, now 9)"},
        {"", "random.wall.friction = beta 5%", 0, "random.wall.friction (not set, now beta 5%)"},
        {"[part.a]\n" COLLAR "[part.b]\n" COLLAR, "[part.b]\n" COLLAR "[part.a]\n" COLLAR, 0,
         "the order of the parts (a, b, now b, a)"},
        {"random.bit.friction = csv my draws.csv", "random.bit.friction = csv /moved/draws.csv", 0,
         ""},
        {"random.bit.friction = csv my draws.csv", "random.bit.friction = csv other.csv", 0,
         "random.bit.friction (checksum *, now checksum"},
    };
    for (int i = 0; i < DMC_COUNT(cases); i++) {
        dmc_case *before = load(cases[i].before, NULL), *now = load(cases[i].now, NULL);
        char list[200];
        const int count =
            dmc_case_differences(before->text, now, cases[i].compare, list, sizeof list);
        if ((count > 0) != (*cases[i].list != '\0') || !matches(list, cases[i].list))
            fail_msg("expected \"%s\", got \"%s\"", cases[i].list, list);
        dmc_case_free(before);
        dmc_case_free(now);
    }
}

/* As release 1.1 transcribed it, which did not read a list's grades. */
static void an_older_study_keeps_its_list_as_it_read_it(void **state)
{
    (void)state;
    dmc_case *now = load("[string]\ntally = graded.csv", NULL), *amended;
    dmc_arena arena = {0};
    dmc_error error;
    dmc_text older = {.arena = &arena};
    char *rest = dmc_text_copy(&arena, now->text);
    for (const char *line; (line = strsep(&rest, "\n"));)
        if (!dmc_text_starts(line, "grade =") && !dmc_text_starts(line, "kind ="))
            dmc_text_add(&older, "%s\n", line);
    assert_int_equal(dmc_case_differences(older.data, now, 0, NULL, 0), 2);
    const char *former =
        dmc_case_former_defaults((dmc_stored_case){older.data, now->defaults}, now, 0, &arena);
    assert_int_equal(dmc_case_amend(now, former, &amended, &error), DMC_OK);
    assert_int_equal(dmc_case_differences(older.data, amended, 0, NULL, 0), 0);
    /* A study of today's is refused once its list has another grade. */
    assert_string_equal(dmc_case_former_defaults(
                            (dmc_stored_case){amended->text, amended->defaults}, now, 0, &arena),
                        "");
    dmc_case_free(amended);
    dmc_case_free(now);
    dmc_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_are_the_papers_values),
        cmocka_unit_test(bad_cases_are_refused_with_place_and_remedy),
        cmocka_unit_test(doubtful_cases_draw_one_warning),
        cmocka_unit_test(every_number_is_recorded_and_compared),
        cmocka_unit_test(odd_input_is_recorded_faithfully),
        cmocka_unit_test(parts_come_from_a_tally_and_sections),
        cmocka_unit_test(laws_get_their_numbers),
        cmocka_unit_test(a_map_may_drive_by_another_key),
        cmocka_unit_test(differences_name_what_alters_a_realization),
        cmocka_unit_test(an_older_study_keeps_its_list_as_it_read_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
