-- Penlight's lexer counts the tokens of the corpus's modules, with spaces and comments and without.
local job, lexer = require("job"), require("pl.lexer")
local tokens, names = 0, 0
for _, skipped in ipairs{{}, {space = true, comments = true}} do
  for _, name in ipairs(job.files("usr/share/lua/5.1", ".lua")) do
    for kind in lexer.lua(job.read(name), skipped) do
      tokens = tokens + 1
      if kind == "iden" then names = names + 1 end
    end
  end
end
print(tokens, names)
