#!/bin/sh
# Gives this user a menu entry for the Windapp in this folder, and makes .windapp files open in it.
# With --remove, takes both away.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/windapp.desktop
mime=$data/mime/packages/windapp.xml
icon=$data/icons/hicolor/256x256/apps/windapp.png

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$mime" "$icon"
    echo "Windapp is no longer in the applications menu."
else
    mkdir -p "$(dirname "$entry")" "$(dirname "$mime")" "$(dirname "$icon")"
    cp "$here/desktop/windapp-mime.xml" "$mime"
    cp "$here/desktop/windapp.png" "$icon"
    # A desktop entry escapes these characters once within quotes, and each backslash once more.
    program=$(printf '%s' "$here/windapp" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    {
        grep -v '^Exec=' "$here/desktop/windapp.desktop"
        printf 'Exec="%s" %%F\n' "$program"
    } >"$entry"
    echo "Windapp is in the applications menu."
fi
# Desktops that lack these tools notice the change by themselves.
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
