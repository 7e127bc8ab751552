"""Line icons, as SVG paths on a 20 × 20 grid."""

CIRCLE = "M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15z"
PATHS = {
    "alert": "M10 3 2 16.5h16zM10 8.5v3M10 14v.01",
    "arrow-left": "M16 10H4M9 5l-5 5 5 5",
    "arrow-right": "M4 10h12M11 5l5 5-5 5",
    "check": "M4 10.5l4 4 8-9",
    "copy": "M7.5 7.5h9v9h-9zM12.5 4.5v-1h-9v9h1",
    "download": "M10 3v10M6 9l4 4 4-4M4 16.5h12",
    "edit": "M3.5 16.5l1-4 9-9 3 3-9 9z",
    "info": f"{CIRCLE}M10 9.5v4M10 6.5v.01",
    "link": "M8 12l4-4M9 5.5l1-1a3.9 3.9 0 0 1 5.5 5.5l-1 1M11 14.5l-1 1A3.9 3.9 0 0 1 4.5 10l1-1",
    "play": "M6 4v12l10-6z",
    "plus": "M10 4v12M4 10h12",
    "print": "M6 7V3h8v4M6 14H3V7h14v7h-3M6 11.5h8V17H6z",
    "search": "M9 3.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM13 13l4 4",
    "success": f"{CIRCLE}M6.8 10.2l2.2 2.3 4.2-4.7",
    "trash": "M3.5 5.5h13M8 5.5V3h4v2.5M5 5.5 6 17h8l1-11.5",
    "upload": "M10 13V3M6 7l4-4 4 4M4 16.5h12",
    "x": "M5 5l10 10M15 5 5 15",
}
