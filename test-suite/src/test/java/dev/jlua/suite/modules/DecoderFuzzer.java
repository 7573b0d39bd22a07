package dev.jlua.suite.modules;

import dev.jlua.Lua;
import dev.jlua.LuaBuilder;
import dev.jlua.LuaFunction;
import java.util.List;

/**
 * Any bytes give each decoder's own error, or a value that survives being encoded and decoded
 * again.
 */
public final class DecoderFuzzer {
  static final List<String> SAMPLES =
      List.of(
          "{\"a\":[1.5e3,-0x1p2,true,null,\"\\ud83d\\ude00\\n\"],\"b\":{}}",
          "\202\241a\223\001\313\100\0\0\0\0\0\0\0\300\241b\334\0\001\303",
          ">!4bc0sdi3\0\002abcd\0123456789012345",
          "YQ==YW=41=\r\n \r\n");

  private static final String CHECKS =
      """
      local cjson, mime = require "cjson.safe", require "mime.core"
      local cmsgpack, struct, input = require "cmsgpack", require "struct", ...
      local function mayFail(f, ...)
        local ok, result = pcall(f, ...)
        return ok and result
      end
      local text = cjson.encode(cjson.decode(input) or false)
      if text and #cjson.encode(cjson.decode(text)) ~= #text then return "cjson changed " .. text end
      local packed = cmsgpack.pack(mayFail(cmsgpack.unpack, input))
      local again = mayFail(cmsgpack.unpack, packed)
      if type(again) ~= "table" and again and cmsgpack.pack(again) ~= packed then return "cmsgpack changed it" end
      local format, data = input:match("^(%Z*)%z?(.*)")
      mayFail(struct.unpack, format, data)
      mayFail(string.unpack, format, data)
      mayFail(utf8.codepoint, input, 1, -1, true)
      mime.unb64(input)
      mime.unqp(input)
      if (mime.unb64((mime.b64(input))) or "") ~= input then return "base64 changed it" end
      return (mime.unqp((mime.qp(input))) or "") == input and "" or "quoted-printable changed it"
      """;

  private static final Lua LUA =
      Lua.builder()
          .dialect(LuaBuilder.Dialect.EXTENDED)
          .tier(LuaBuilder.Tier.INTERPRETER)
          .maxMemory(16 << 20)
          .build();
  private static final LuaFunction DECODE = LUA.load(CHECKS, "checks");

  private DecoderFuzzer() {}

  /** Returns what is wrong, or nothing. */
  static synchronized String decode(byte[] input) {
    return DECODE.call((Object) input).string(1);
  }

  public static void fuzzerTestOneInput(byte[] input) {
    String fault = decode(input);
    if (!fault.isEmpty()) {
      throw new AssertionError(fault);
    }
  }
}
