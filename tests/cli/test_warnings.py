"""What a reader passes over reaches the user, whichever command read it."""


def test_calibrate_says_that_its_table_is_cut_off(lodewave, tmp_path):
    (tmp_path / "a.csv").write_text("distance_m,rssi_dbm\n1,-40\n2,-47\n4,-55\n8,-62\n12,-6")
    assert "cut off" in lodewave("calibrate", "a.csv").stderr


def test_coverage_names_a_misspelt_key_of_a_scene(lodewave, tmp_path):
    receivers = (f"[[receiver]]\nx_m = {x_m}\ny_m = {x_m**2}\nzm = 2\n" for x_m in range(3))
    (tmp_path / "a.toml").write_text("".join(receivers))
    assert "did you mean z_m" in lodewave("coverage", "a.toml", "--sd-deg", 3).stderr
