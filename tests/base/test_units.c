/* Expected factors are those of NIST SP 811, appendix B, to the digits that it prints. */
#include "base/units.h"
#include "support/check.h"

#include <string.h>

static dmc_status read_as(const char *text, const char *si, char mark, double *value,
                          dmc_error *error)
{
    const dmc_measure measure = {"thing", si, "", NULL};
    dmc_quantity quantity = {0};
    const dmc_status status =
        dmc_quantity_read(text, &measure, (dmc_notation){.mark = mark}, &quantity, error);
    *value = quantity.value;
    return status;
}

static double value_of(const char *text, const char *si, char mark)
{
    double value;
    dmc_error error;
    if (read_as(text, si, mark, &value, &error) != DMC_OK)
        fail_msg("%s: %s", text, error.message);
    return value;
}

static void converts_oilfield_units(void **state)
{
    (void)state;
    static const struct {
        const char *text, *si;
        double value;
    } cases[] = {
        {"1 in", "m", 0.0254},
        {"1 ft", "m", 0.3048},
        {"1 ft/h", "m s-1", 8.466667e-5},
        {"1 m/hr", "m s-1", 2.777778e-4},
        {"1 rpm", "rad s-1", 0.1047198},
        {"1 Hz", "rad s-1", 6.283185},
        {"60 rpm", "s-1", 1},
        {"1 klbf", "N", 4448.222},
        {"1 klb", "N", 4448.222},
        {"1 lb", "kg", 0.4535924},
        {"1 t", "N", 9806.65},
        {"1 kdaN", "N", 1e4},
        {"1 psi", "Pa", 6894.757},
        {"1 lbf/in2", "Pa", 6894.757},
        {"1 ksi", "Pa", 6.894757e6},
        {"1 Mpsi", "Pa", 6.894757e9},
        {"1 ppg", "kg m-3", 119.8264},
        {"1 lb/gal", "kg m-3", 119.8264},
        {"1 lb/ft3", "kg m-3", 16.01846},
        {"1 lb/in^3", "kg m-3", 27679.90},
        {"1.2 sg", "kg m-3", 1200},
        {"1 g/cm³", "kg m-3", 1000},
        {"1 g", "m s-2", 9.80665},
        {"1 ft-lbf/rad", "N m rad-1", 1.355818},
        {"1 kN·m", "N m rad-1", 1000},
        {"1 N.m/deg", "N m rad-1", 57.29578},
        {"1 N m s rad⁻¹", "N m s rad-1", 1},
        {"1 lb.ft2", "kg m2", 4.214011e-2},
        {"1 slug.ft2", "kg m2", 1.355818},
        {"1 N/(m s)", "N m-1 s-1", 1},
        {"1°", "rad", 1.745329e-2},
        {"1 MN", "N", 1e6},
        {"1 mN", "N", 1e-3},
        {"1 mPa", "Pa", 1e-3},
        {"1 MPA", "Pa", 1e6},
        {"1 kkgf", "N", 9806.65},
        {"1 KDN", "N", 1e4},
        {"1 kft_lb", "N m", 1355.818},
        {"1 KFLB", "N m", 1355.818},
        {"1 ftlb", "N m", 1.355818},
        {"1 K lbs", "N", 4448.222},
        {"1 F/HR", "m s-1", 8.466667e-5},
        {"1 ft_per_hr", "m s-1", 8.466667e-5},
        {"1 c/s", "rad s-1", 6.283185},
        {"1 lbm/galUS", "kg m-3", 119.8264},
        {"1 gpm", "m3 s-1", 6.309020e-5},
        {"60 L/M", "m3 s-1", 1e-3},
        {"2 µs", "s", 2e-6},
    };
    for (int i = 0; i < DMC_COUNT(cases); i++)
        assert_relative(value_of(cases[i].text, cases[i].si, 0), cases[i].value, 5e-7);
}

static void every_spelling_gives_the_same_bits(void **state)
{
    (void)state;
    static const char *const bit_size[] = {
        "6.125 in",       "6 1/8 in",        "6-1/8in",    "6⅛\"",
        "6 ⅛″",           "49/8 IN",         "155.575 mm", "155,575e0 MM",
        "0.155575",       "1.55575d-1",      "+.155575 m", "1.55575E\u221201",
        "1.55575×10⁻¹ m", "15,5575\u00A0cm", "155 575 um",
    };
    for (int i = 0; i < DMC_COUNT(bit_size); i++)
        assert_near(value_of(bit_size[i], "m", 0), 0.155575, 0);
    static const char *const million[] = {"1e6",         "1D6",       "10^6",      "1 x 10^6",
                                          "1,000,000",   "1.000.000", "1 000 000", "1,000,000.0",
                                          "1.000.000,0", "1'000'000", "1_000_000", "1000000.",
                                          "2e6 / 2"};
    for (int i = 0; i < DMC_COUNT(million); i++)
        assert_near(value_of(million[i], "1", 0), 1e6, 0);
    assert_near(value_of("0.01 1/s", "s-1", 0), 0.01, 0);
    assert_near(value_of("5 1/s", "s-1", 0), 5, 0);
    assert_near(value_of("0.01/s", "s-1", 0), 0.01, 0);
    assert_near(value_of("\u22126 1/2", "1", 0), -6.5, 0);
}

static void lengths_may_be_written_as_on_a_rig(void **state)
{
    (void)state;
    static const char *const joint[] = {"31' 6\"", "31'6\"", "31'-6\"",
                                        "31′ 6″",  "31' 6",  "31 ft 6 in"};
    for (int i = 0; i < DMC_COUNT(joint); i++)
        assert_relative(value_of(joint[i], "m", 0), 31.5 * 0.3048, 1e-15);
    assert_relative(value_of("1' 2 1/2\"", "m", 0), 14.5 * 0.0254, 1e-15);
    assert_relative(value_of("6.1/2 in", "m", 0), 6.5 * 0.0254, 1e-15);
    assert_relative(value_of("2,13/16\"", "m", ','), 2.8125 * 0.0254, 1e-15);
    assert_relative(value_of("6.1/2 m", "m", 0), 3.05, 1e-15);
    assert_relative(value_of("1.5/8", "1", 0), 0.1875, 1e-15);
}

static void the_decimal_mark_settles_what_is_ambiguous(void **state)
{
    (void)state;
    assert_near(value_of("7,900", "1", ','), 7.9, 0);
    assert_near(value_of("7,900", "1", '.'), 7900, 0);
    assert_near(value_of("7.900", "1", ','), 7900, 0);
    assert_near(value_of("7.900", "1", 0), 7.9, 0);
    assert_near(value_of("0,900", "1", 0), 0.9, 0);
}

static void refusals_name_the_cause(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"7,900", "1", "decimal comma"},
        {"nan", "1", "expected a number"},
        {"inf", "1", "expected a number"},
        {"", "1", "expected a number"},
        {"1e999", "1", "finite"},
        {"1/0", "1", "finite"},
        {"1e308 km", "m", "finite"},
        {"0x10", "1", "plain number"},
        {"5 1000 lbf", "N", "unit"},
        {"1.2.3", "1", "stray point"},
        {"1,2,3", "1", "stray comma"},
        {"5 kg", "m", "kg is not a unit"},
        {"5 m2", "m", "not a unit"},
        {"5 furlong", "m", "unknown unit"},
        {"5 ft 16 in", "m", "unknown unit"},
        {"1 1/s", "rad s-1", "not a unit"},
        {"0.25 1", "1", "plain number"},
        {"6 9/8 in", "m", "unknown unit"},
        {"3 -", "1", "plain number"},
        {"10 - 20", "1", "plain number"},
        {"5 m/", "m", "unknown unit"},
    };
    for (int i = 0; i < DMC_COUNT(cases); i++) {
        double value;
        dmc_error error = {0};
        if (read_as(cases[i][0], cases[i][1], 0, &value, &error) != DMC_BAD_INPUT ||
            !strstr(error.message, cases[i][2]))
            fail_msg("\"%s\" gave %g: %s", cases[i][0], value, error.message);
    }
}

static void written_values_read_back_exactly(void **state)
{
    (void)state;
    const dmc_measure measures[] = {{"spin", "rad s-1", "rpm", NULL},
                                    {"speed", "m s-1", "m/h", NULL},
                                    {"rate", "s-1", "1/s", NULL},
                                    {"share", "1", "%", NULL}};
    assert_string_equal(dmc_quantity_exact(2 * M_PI, &measures[0]).text, "60 rpm");
    assert_string_equal(dmc_quantity_exact(0.95, &measures[3]).text, "95%");
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        seed = seed * 6364136223846793005U + 1442695040888963407U;
        const double value =
            ldexp((double)(seed >> 11), (int)(seed >> 8 & 127) - 120) * (i % 3 ? 1 : -1);
        const dmc_measure *measure = &measures[i % DMC_COUNT(measures)];
        assert_near(value_of(dmc_quantity_exact(value, measure).text, measure->si, 0), value, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(converts_oilfield_units),
        cmocka_unit_test(every_spelling_gives_the_same_bits),
        cmocka_unit_test(lengths_may_be_written_as_on_a_rig),
        cmocka_unit_test(the_decimal_mark_settles_what_is_ambiguous),
        cmocka_unit_test(refusals_name_the_cause),
        cmocka_unit_test(written_values_read_back_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
