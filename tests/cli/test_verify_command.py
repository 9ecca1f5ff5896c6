def test_verify_prints_every_check_once(report):
    result = report("verify", ranks=2)
    rows = result["tables"]["verify"]["rows"]
    assert rows and result["notes"] == [f"All {len(rows)} checks passed."]
    for row in rows:
        assert row["result"] == "ok" and abs(row["got"] - row["expected"]) <= row["tolerance"]
