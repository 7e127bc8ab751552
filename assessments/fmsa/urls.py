from django.urls import URLPattern

app_name = "fmsa"
urlpatterns: list[URLPattern] = []
