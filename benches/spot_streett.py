"""Solves the Streett game in an HOA file with Spot, and prints who wins from its first state."""

import sys

import spot  # type: ignore[import-not-found]


def main(path: str) -> None:
    game = spot.automaton(path)
    players = spot.get_state_players(game)
    parity_game = spot.acd_transform(game, True)
    origins = parity_game.get_original_states()
    spot.set_state_players(parity_game, [players[origin] for origin in origins])
    print("player0" if spot.solve_parity_game(parity_game) else "player1")


if __name__ == "__main__":
    main(sys.argv[1])
