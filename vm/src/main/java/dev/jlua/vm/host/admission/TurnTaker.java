package dev.jlua.vm.host.admission;

/** An asynchronous call, as its scheduler sees it. Any thread may call these methods. */
public interface TurnTaker {
  /** Whether the script is to be stopped, because nobody wants this call or one around it. */
  boolean isAbandoned();

  /** Marks the call as abandoned, with the message that it will fail with. */
  void requestStop(String message);

  /** Ends an abandoned call, unless it is running: then its turn will. */
  void endIfIdle();
}
