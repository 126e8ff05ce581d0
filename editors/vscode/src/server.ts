// The connection to the language server.
//
// `vscode-languageclient` handles the standard protocol. This file adds Filbert's
// own methods: requests about the cursor, and the overview that the server sends
// after each evaluation, which the marks, status bar and Test Explorer draw.

import * as vscode from "vscode";
import {
  LanguageClient,
  type LanguageClientOptions,
  type MessageSignature,
  MessageType,
  ShowMessageNotification,
  type ShowMessageParams,
  State,
  type StaticFeature,
} from "vscode-languageclient/node";
import { PROGRAMS, showNote } from "./editor";
import { locateServer } from "./locate";
import { MIDDLEWARE } from "./middleware";
import type { Overview, OverviewParams, Requests, Task } from "./protocol";

/** A place to ask about. An editor is one. */
export type Cursor = Pick<vscode.TextEditor, "document" | "selection">;

/** The place to give with a request that is about a whole document. */
export function startOf(document: vscode.TextDocument): Cursor {
  return { document, selection: new vscode.Selection(0, 0, 0, 0) };
}

/** The language server, and the last overview that it gave of each document. */
export class Server {
  /** The running client. There is none if the server could not be found. */
  private client: LanguageClient | undefined;
  /**
   * The last start or stop that was asked for. Each waits for the one before,
   * since two clients at once would register the same commands.
   */
  private lastTransition: Promise<void> = Promise.resolve();
  /** One output channel for all restarts, so that the log survives them. */
  private readonly log = vscode.window.createOutputChannel("Filbert");
  private overviews = new WeakMap<vscode.TextDocument, Overview>();
  private readonly evaluated = new vscode.EventEmitter<vscode.TextDocument>();
  private readonly stateChanged = new vscode.EventEmitter<void>();

  /**
   * Whether overviews are to be expected. A server that is starting counts as
   * running.
   */
  state: "running" | "stopped" = "running";

  /** Fires when a document has a new overview of its current text. */
  readonly onEvaluated = this.evaluated.event;
  /** Fires when the server starts or stops. There are no overviews then. */
  readonly onStateChanged = this.stateChanged.event;

  constructor(private readonly context: vscode.ExtensionContext) {}

  /** Starts the server, after stopping the one that is running, if any. */
  restart(): Promise<void> {
    return this.inTurn(async () => {
      await this.stopClient();
      await this.startClient();
    });
  }

  /** Stops the server. It is no error if it has already ended. */
  stop(): Promise<void> {
    return this.inTurn(() => this.stopClient());
  }

  /** Runs a start or a stop after the earlier ones, however those turn out. */
  private inTurn(transition: () => Promise<void>): Promise<void> {
    this.lastTransition = this.lastTransition.then(transition, transition);
    return this.lastTransition;
  }

  private async startClient(): Promise<void> {
    this.enter("running");
    const command = await locateServer(this.context);
    if (command === undefined) {
      this.enter("stopped");
      return;
    }

    const executable = { command, args: ["lsp"] };
    const client = new Client("filbert", "Filbert", executable, this.clientOptions());
    client.registerFeature(OVERVIEW_FEATURE);
    client.onNotification("filbert/overview", (params: OverviewParams) => {
      this.receiveOverview(params);
    });
    client.onNotification(ShowMessageNotification.type, showMessage);
    // The client starts a server that has crashed again by itself, a few times.
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Running) {
        this.enter(newState === State.Stopped ? "stopped" : "running");
      }
    });
    this.client = client;
    await client.start();
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;

    // A client that is starting again after a crash refuses to stop until it is
    // up.
    if (client?.state === State.Starting) {
      await client.start().catch(() => undefined);
    }
    await client?.dispose().catch(() => undefined);
  }

  /** Forgets what the last server said, and announces a new state. */
  private enter(state: Server["state"]): void {
    this.state = state;
    this.overviews = new WeakMap();
    this.stateChanged.fire();
  }

  /** Gives a document's overview, unless the text has changed since it was made. */
  overview(document: vscode.TextDocument): Overview | undefined {
    const overview = this.overviews.get(document);
    return overview?.version === document.version ? overview : undefined;
  }

  /**
   * Waits for the overview of a document's present text. Gives nothing if the
   * text changes or closes first, or if the server stops.
   */
  async awaitOverview(document: vscode.TextDocument): Promise<Overview | undefined> {
    const version = document.version;
    const isAwaited = (): boolean =>
      this.state === "running" && !document.isClosed && document.version === version;

    while (isAwaited() && !this.overview(document)) {
      await firstOf([
        this.onEvaluated,
        this.onStateChanged,
        vscode.workspace.onDidChangeTextDocument,
        vscode.workspace.onDidCloseTextDocument,
      ]);
    }
    return isAwaited() ? this.overview(document) : undefined;
  }

  /**
   * Sends a request about a cursor. Gives null if the server is not running, has
   * no answer, or refuses.
   */
  async ask<Method extends keyof Requests>(
    { document, selection }: Cursor,
    method: Method,
    params: Requests[Method]["params"],
  ): Promise<Requests[Method]["answer"] | null> {
    const { line, character } = selection.active;
    const request = {
      textDocument: { uri: document.uri.toString() },
      position: { line, character },
      ...params,
    };
    try {
      const answer = await this.client?.sendRequest<Requests[Method]["answer"]>(
        method,
        request,
      );
      return answer ?? null;
    } catch {
      return null;
    }
  }

  /**
   * Has the server do a task on a part of a document. It shows the outcome
   * itself.
   */
  async act(
    document: vscode.TextDocument,
    part: vscode.Range,
    task: Task,
  ): Promise<void> {
    if (!this.client) {
      return;
    }
    const uri = document.uri.toString();
    const range = this.client.code2ProtocolConverter.asRange(part);
    await this.client.sendRequest("workspace/executeCommand", {
      command: "filbert.act",
      arguments: [{ uri, range, ...task }],
    });
  }

  private clientOptions(): LanguageClientOptions {
    return {
      documentSelector: PROGRAMS,
      synchronize: { configurationSection: "filbert" },
      initializationOptions: vscode.workspace.getConfiguration("filbert"),
      outputChannel: this.log,
      middleware: MIDDLEWARE,
    };
  }

  /** Keeps an overview and announces it, unless the text has changed meanwhile. */
  private receiveOverview({ uri, overview }: OverviewParams): void {
    // One URI can be escaped in several ways, so compare in VS Code's spelling.
    const wanted = vscode.Uri.parse(uri).toString();
    const document = vscode.workspace.textDocuments.find(
      (candidate) => candidate.uri.toString() === wanted,
    );
    if (document?.version === overview.version) {
      this.overviews.set(document, overview);
      this.evaluated.fire(document);
    }
  }
}

/** A client that does not report the requests that its own stopping cut off. */
class Client extends LanguageClient {
  override handleFailedRequest<Answer>(
    type: MessageSignature,
    token: vscode.CancellationToken | undefined,
    error: unknown,
    noAnswer: Answer,
    isShown?: boolean,
  ): Answer {
    if (!this.isRunning()) {
      return noAnswer;
    }
    return super.handleFailedRequest(type, token, error, noAnswer, isShown);
  }
}

/** Announces the capability that makes the server send `filbert/overview`. */
const OVERVIEW_FEATURE: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { filbertOverview: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

/** Shows a message of the server's. The least kind is not worth a pop-up. */
function showMessage({ type, message }: ShowMessageParams): void {
  if (type === MessageType.Error) {
    void vscode.window.showErrorMessage(message);
  } else if (type === MessageType.Warning) {
    void vscode.window.showWarningMessage(message);
  } else if (type === MessageType.Info) {
    void vscode.window.showInformationMessage(message);
  } else {
    showNote(message);
  }
}

/** Waits until one of some events fires. */
function firstOf(events: vscode.Event<unknown>[]): Promise<void> {
  return new Promise((resolve) => {
    const listeners = vscode.Disposable.from(
      ...events.map((listen) =>
        listen(() => {
          listeners.dispose();
          resolve();
        }),
      ),
    );
  });
}
