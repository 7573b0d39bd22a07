for _, pattern in ipairs{"a%", "[a", "[^", "(a", "a)", "%1", "(a%1)", "%b(", "%fa", ("()"):rep(33)} do
  print(pcall(string.match, "aaa", pattern))
end
print(pcall(string.gsub, "a", "(a)", "%2"))
print(pcall(string.gsub, "a", "a", {a = {}}))
