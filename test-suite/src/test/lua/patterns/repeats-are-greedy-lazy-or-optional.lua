for _, pattern in ipairs{"<.*>", "<.->", "<.+", "b?<", "x*", "%l+>", "<%a-c>", "e-$", "^<b", "^b"} do
  print(pattern, ("<b><cc>see"):match(pattern))
end
