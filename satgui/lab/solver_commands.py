"""What runs for each outside solver's name. Only the user's preferences hold that, never a document."""

from satgui.ui.preferences import preferences


def saved_commands() -> dict[str, str]:
    saved = preferences().get("solvers", dict[str, object]())
    return {name: command for name, command in saved.items() if isinstance(command, str)}


def save_command(name: str, command: str) -> None:
    commands = saved_commands() | {name: command}
    preferences().set("solvers", {name: each for name, each in commands.items() if name and each.strip()})
