from django.urls import URLPattern

app_name = "rulebases"
urlpatterns: list[URLPattern] = []
