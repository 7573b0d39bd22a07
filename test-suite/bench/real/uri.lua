-- lua-uri parses, normalizes and resolves addresses. They are only text: nothing is fetched.
local job, URI = require("job"), require("uri")
local encode = require("uri._util").uri_encode
local bytes = 0
for i = 1, 95000 do
  local base = assert(URI:new(("HTTP://Host%d.example:80/a/./%s/../%s?q=%s#top"):format(
    i % 50, encode(job.words(2)), encode(job.words(1)), encode(job.words(3)))))
  local relative = assert(URI:new("../" .. encode(job.words(1)) .. "/page" .. i .. ".html", base))
  relative:query("page=" .. job.random(99))
  bytes = bytes + #tostring(base) + #tostring(relative)
end
print(bytes)
