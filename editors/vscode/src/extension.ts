import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;
let lastRestart = Promise.resolve();

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("costgame.restartServer", restart),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("costgame")) {
        await restart();
      }
    }),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  // A server that has already died cannot be stopped, and need not be.
  await running?.dispose().catch(() => undefined);
}

/** Restarts take turns, so that quick changes to the settings leave one server running. */
function restart(): Promise<void> {
  lastRestart = lastRestart.then(deactivate).then(start);
  return lastRestart;
}

async function start(): Promise<void> {
  const settings = workspace.getConfiguration("costgame");
  const command = settings.get("path", "costgame");
  client = new LanguageClient(
    "costgame",
    { command, args: ["lsp"] },
    {
      documentSelector: [{ language: "costgame" }],
      initializationOptions: {
        maxStates: settings.get<number>("maxStates"),
        timeout: settings.get<number>("timeout"),
      },
    },
  );
  try {
    await client.start();
  } catch {
    void window.showErrorMessage(
      `Could not run "${command} lsp". Install costgame, or set costgame.path.`,
    );
  }
}
