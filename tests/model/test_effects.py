"""The best-known effects of dynamic synapses."""

import synbasin as sb

NETWORK = {"measure": "itinerary", "N": 2000, "exact_activity": True, "trials": 4, "predict": False}


def test_depression_and_noise_make_a_network_switch():
    model = {"tau": 50, "U_SE": 0.05, "theta_hat": 0.15, "steps": 3000}
    conditions = [{"g": 0.8, "temperature": 0.06}, {"g": 1, "temperature": 0.05}]
    table = sb.run_experiment(NETWORK | model | {"conditions": conditions}).table
    assert table["visits_q1"][0] > 50 > 10 > table["visits"][1] > 1


def test_facilitation_holds_an_item_through_silence():
    model = {"p": 20, "tau": 3, "U_SE": 0.1, "theta_hat": 0.45, "g": 1, "temperature": 0.05}
    phases = [
        {"steps": 10, "pattern": 0, "strength": 1},
        {"name": "delay", "steps": [40, 80], "strength": -5},
        {"steps": 10, "strength": 0.35},
    ]
    sweep = {"cue": "silence", "stimulus": phases, "tau_F": [0, 20, 50], "steps": 120}
    table = sb.run_experiment(NETWORK | model | sweep).trials.query("start > 10 and pattern == 0")
    networks = table.groupby(["tau_F", "delay_steps"])["trial"].nunique()
    returns = networks[networks > 2].index.to_frame()
    assert returns.to_numpy().tolist() == [[20, 40], [50, 40], [50, 80]]


def test_depression_gives_way_to_a_weaker_stimulus_and_lets_the_old_memory_go():
    phases = [{"steps": 30}, {"steps": 10, "pattern": 1, "strength": [0.15, 0.35, 0.6]}]
    conditions = [{}, {"tau": 10, "U_SE": 0.1}]
    sweep = {"p": 20, "g": 2, "theta": 0.4, "stimulus": phases, "conditions": conditions}
    outcomes = list(sb.run_experiment(NETWORK | sweep | {"N": 5000}).table["outcome"])
    assert outcomes == ["target", "target", "mixture", "target", "other", "other"]
