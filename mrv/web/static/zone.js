// Tells the server the reader's time zone, in which it writes the times of every later page.
"use strict";

{
  const zone = encodeURIComponent(Intl.DateTimeFormat().resolvedOptions().timeZone);
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `mrv_zone=${zone}; Path=/; Max-Age=31536000; SameSite=Lax${secure}`;
}
